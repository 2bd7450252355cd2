//! From a name or a path to a valid model, or to everything that is wrong with it.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostics, Report};
use crate::library;
use crate::lower::{lower, name};
use crate::model::{AdapterModel, Descriptor, Model};
use crate::resolve::{Chain, locate};
use crate::schema::Kind;
use crate::source::Origin;
use crate::text::quoted;

/// The kinds that code is generated for. They share one set of names.
pub(crate) const GENERATED: &[Kind] = &[Kind::Module, Kind::Adapter];

/// Loads descriptors whose names must differ from each other's and from the built-in ones.
#[derive(Debug, Default)]
pub struct Loader {
    /// Each name taken so far, folded, and the file that took it.
    names: Vec<(String, Origin)>,
    files: Vec<PathBuf>,
    warnings: Vec<String>,
}

impl Loader {
    /// A descriptor, by its built-in name in any letter case or by its path. It must be one of
    /// `kinds`, unless that is empty.
    pub fn load(&mut self, kinds: &[Kind], name: &Path) -> Result<Descriptor, Diagnostics> {
        let mut report = Report::default();
        let kinds = if kinds.is_empty() { &Kind::ALL } else { kinds };
        match locate(&mut report, kinds, name) {
            Some(origin) => self.load_origin(kinds, origin),
            None => report.finish(None),
        }
    }

    /// The descriptor at `path`, which starts from `root` but is shown without it.
    pub fn load_file(
        &mut self,
        kind: Kind,
        root: &Path,
        path: &Path,
    ) -> Result<Descriptor, Diagnostics> {
        self.load_origin(&[kind], Origin::file(root, path))
    }

    /// Every file that has been read, whether or not it was valid.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// What is probably a mistake in the last descriptor, if that was valid. Each starts with
    /// `warning: `.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn load_origin(&mut self, kinds: &[Kind], origin: Origin) -> Result<Descriptor, Diagnostics> {
        let mut report = Report::default();
        let descriptor = Chain::load(&mut report, origin.clone(), kinds, None).and_then(|chain| {
            let descriptor = lower(&mut report, &chain);
            self.claim_name(&mut report, &chain, origin, descriptor.as_ref());
            descriptor
        });
        let paths = report.sources.iter().filter_map(|source| source.origin.path());
        self.files.extend(paths.map(Path::to_owned));
        let result = report.finish(descriptor);
        self.warnings = report.warnings().filter(|_| result.is_ok()).collect();
        result
    }

    fn claim_name(
        &mut self,
        report: &mut Report,
        chain: &Chain,
        origin: Origin,
        descriptor: Option<&Descriptor>,
    ) {
        let Some(own) = chain.top().text("name") else { return };
        let own_kind = [chain.kind];
        let kinds = match origin {
            _ if GENERATED.contains(&chain.kind) => GENERATED,
            Origin::BuiltIn(_) => &own_kind,
            // A user's controller or ROM is known by its path.
            Origin::File { .. } => return,
        };
        let folded = name::folded(own);
        let may_collide =
            origin.path().is_none() || name::FIRST_BUILT_INS.contains(&folded.as_str());
        let built_in = library::entries(kinds).find(|entry| {
            let is_rival =
                may_collide && name::folded(&entry.name) == folded && entry.origin != origin;
            is_rival && !is_copy(report, own, descriptor, entry)
        });
        let earlier = self.names.iter().find(|it| it.0 == folded && !it.1.is_same_file(&origin));
        let rival = built_in.map(|entry| format!("the built-in `{}`", entry.name));
        if let Some(rival) = rival.or(earlier.map(|it| format!("that of `{}`", it.1.label()))) {
            let cause = format!("the name {} collides with {rival}", quoted(own));
            let mend = "choose one that differs in more than letter case, hyphens and underscores";
            report.error(chain.top().at("name"), cause, mend);
        }
        self.names.push((folded, origin));
    }
}

/// Whether a file that has a built-in's name is that built-in, as the files in `modules/` are.
fn is_copy(report: &Report, name: &str, own: Option<&Descriptor>, entry: &library::Entry) -> bool {
    let is_file = report.sources[0].origin.path().is_some();
    let extends_it = report.sources.iter().any(|source| source.origin == entry.origin);
    if !is_file || extends_it || !entry.name.eq_ignore_ascii_case(name) {
        return false;
    }
    match (own, Loader::default().load_origin(GENERATED, entry.origin.clone())) {
        (Some(Descriptor::Module(a)), Ok(Descriptor::Module(b))) => {
            (&a.spec, a.limits, &a.rom) == (&b.spec, b.limits, &b.rom)
                && (a.dialect, &a.script) == (b.dialect, &b.script)
        }
        (Some(Descriptor::Adapter(a)), Ok(Descriptor::Adapter(b))) => {
            (&a.spec, &a.extras) == (&b.spec, &b.extras)
        }
        // Its other mistakes hide what it is.
        (own, _) => own.is_none(),
    }
}

/// A module, by its built-in name in any letter case or by its path.
pub fn load_module(name: impl AsRef<Path>) -> Result<Model, Diagnostics> {
    match Loader::default().load(&[Kind::Module], name.as_ref())? {
        Descriptor::Module(module) => Ok(*module),
        _ => unreachable!("the loader refuses other kinds"),
    }
}

/// An adapter, by its built-in name in any letter case or by its path.
pub fn load_adapter(name: impl AsRef<Path>) -> Result<AdapterModel, Diagnostics> {
    match Loader::default().load(&[Kind::Adapter], name.as_ref())? {
        Descriptor::Adapter(adapter) => Ok(*adapter),
        _ => unreachable!("the loader refuses other kinds"),
    }
}

/// Every built-in module and adapter.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BuiltIns {
    /// The modules.
    pub modules: Vec<Model>,
    /// The adapters.
    pub adapters: Vec<AdapterModel>,
}

impl BuiltIns {
    /// Loads them, and checks the controllers and ROMs too. Here a warning is an error.
    pub fn load() -> Result<Self, Diagnostics> {
        let (mut all, mut errors) = (Self::default(), Vec::new());
        for entry in library::entries(&Kind::ALL) {
            let mut loader = Loader::default();
            match loader.load_origin(&[entry.kind], entry.origin.clone()) {
                Ok(_) if !loader.warnings.is_empty() => errors.append(&mut loader.warnings),
                Ok(Descriptor::Module(module)) => all.modules.push(*module),
                Ok(Descriptor::Adapter(adapter)) => all.adapters.push(*adapter),
                Ok(_) => {}
                Err(Diagnostics(mut found)) => {
                    found.retain(|error| !errors.contains(error));
                    errors.append(&mut found);
                }
            }
        }
        if errors.is_empty() { Ok(all) } else { Err(Diagnostics(errors)) }
    }
}
