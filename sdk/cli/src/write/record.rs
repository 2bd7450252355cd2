//! What a display was last given, kept between runs.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use lcdkit::AnyModule;
use lcdkit_codegen::write_file;
use serde::{Deserialize, Serialize};

use crate::device::{Settings, private_folder};
use crate::scene::Scene;

/// In place of a run: none that is still going.
pub const NOBODY: u64 = 0;

#[derive(Clone, Serialize, Deserialize)]
pub struct Record {
    /// The module's name and shape.
    pub module: (String, u8, u8),
    /// The run that sent something last, or began to.
    pub writer: u64,
    pub scene: Scene,
    pub settings: Settings,
    /// The backlight is off until something changes, whatever the settings say.
    pub is_dark: bool,
    /// The run that was the last to start with a `--backlight-timeout`.
    pub timer: u64,
}

impl Record {
    pub fn unknown(module: AnyModule) -> Self {
        Self {
            module: (module.name().into(), module.spec().columns, module.spec().rows),
            writer: NOBODY,
            scene: Scene::unknown(module),
            settings: Settings::default(),
            is_dark: false,
            timer: NOBODY,
        }
    }

    /// Whether both are of the same module.
    pub fn fits(&self, other: &Self) -> bool {
        self.module == other.module && self.scene.known().len() == other.scene.known().len()
    }
}

/// The file of one display's record. Only the run whose turn it is may change it.
pub struct Store {
    display: String,
}

impl Store {
    pub fn new(display: String) -> Self {
        Self { display }
    }

    /// The folder is checked each time, since a cleaner may remove it and anyone then make another.
    fn path(&self) -> Result<PathBuf> {
        Ok(private_folder()?.join(format!("{}.json", self.display)))
    }

    pub fn load(&self) -> Option<Record> {
        serde_json::from_slice(&fs::read(self.path().ok()?).ok()?).ok()
    }

    pub fn save(&self, record: &Record) -> Result<()> {
        let path = self.path()?;
        // No record is better than one that is out of date.
        write_file(&path, &serde_json::to_vec(record)?)
            .inspect_err(|_| _ = fs::remove_file(&path))
            .with_context(|| format!("cannot write {}", path.display()))
    }

    /// Tells long runs that the display no longer shows what they sent.
    pub fn disturb(&self) {
        if let Some(record) = self.load() {
            _ = self.save(&Record { writer: NOBODY, ..record });
        }
    }
}
