//! Turns a `MODULE` or `ADAPTER` argument into what the driver and the simulator take.

use std::path::Path;

use lcdkit::spec::{
    Action, AdapterExtras, AdapterSpec, BusLimits, Dialect, Limits, Opcodes, Protocol, Rom, Run,
    Spec, Step,
};
use lcdkit::{AnyAdapter, AnyModule};
use lcdkit_codegen::{Diagnostics, Model, load_adapter, load_module};

/// Starts from `$empty` and copies each field from `$from`.
macro_rules! copy {
    ($empty:expr, $from:expr, $($field:ident)*) => {{
        let mut to = $empty;
        $(to.$field = $from.$field;)*
        to
    }};
}

/// A module, by its built-in name in any letter case or by its path.
#[derive(Clone)]
pub struct Module {
    pub model: &'static Model,
    spec: Spec,
    limits: Limits,
    dialect: Dialect,
    script: Vec<Action>,
    protocol: Protocol<'static>,
    chart: Vec<&'static str>,
}

impl Module {
    pub fn load(name: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        // The chart borrows from the model, which a command needs until it exits anyway.
        let model: &Model = Box::leak(Box::new(load_module(name)?));
        let mut spec = copy!(Spec::EMPTY, model.spec, columns rows controllers lines i2c_address
            contrast contrast_max i2c_max_khz setup_ns high_ns read_high_ns low_ns ascii waits);
        for (to, run) in spec.runs.iter_mut().zip(&model.spec.runs) {
            *to = Run::new(run.cell, run.length, run.controller, run.address);
            spec.run_count += 1;
        }
        for (to, step) in spec.steps.iter_mut().zip(&model.spec.steps) {
            *to =
                Step::new(step.instruction, step.contrast_shift, step.contrast_mask, step.wait_ms);
            spec.step_count += 1;
        }
        let mut limits = copy!(Limits::EMPTY, model.limits, extended reference_khz profile_khz
            fastest_khz instruction_ns data_ns clear_ns power_on_ns wake_ns flag_delay_ns);
        [limits.write, limits.read] = [model.limits.write, model.limits.read].map(|bus| {
            copy!(BusLimits::EMPTY, bus, cycle_ns pulse_ns address_setup_ns address_hold_ns data_ns
                data_hold_ns)
        });
        let dialect = copy!(Dialect::EMPTY, model.dialect, slots made_slots aliases line_length
            line_stride line_count line_steps line_shifts function function_mask function_rotate
            brightness wakes color_address pins spi spi_start spi_gap_ns);
        let script = model.script.iter().map(|it| Action::from_bytes(it.fields())).collect();
        let mut protocol = copy!(Protocol::EMPTY, model.protocol, spi_min_khz spi_max_khz spi_mode);
        let opcodes = model.protocol.opcodes.iter();
        let opcodes =
            opcodes.map(|it| Opcodes::new(it.function, it.inner, it.first, it.last, it.effect));
        protocol.opcodes = opcodes.collect::<Vec<_>>().leak();
        let chart = model.rom.chart.iter().map(String::as_str).collect();
        Ok(Self { model, spec, limits, dialect, script, protocol, chart })
    }

    /// The module with only these of its rows, so that a driver leaves the others alone.
    pub fn only(&self, rows: &[bool]) -> Self {
        let (mut spec, columns) = (self.spec, self.spec.columns);
        let mut kept = Vec::new();
        for run in &self.spec.runs[..spec.run_count.into()] {
            let is_kept = |cell: &u8| rows[usize::from(cell / columns)];
            let cells = Vec::from_iter(run.cell..run.cell + run.length);
            let parts = cells.chunk_by(|one, next| is_kept(one) == is_kept(next));
            kept.extend(parts.filter(|part| is_kept(&part[0])).map(|part| {
                let address = run.address + (part[0] - run.cell);
                Run::new(part[0], part.len() as u8, run.controller, address)
            }));
        }
        (spec.runs, spec.run_count) = (Spec::EMPTY.runs, 0);
        for (to, run) in spec.runs.iter_mut().zip(kept) {
            *to = run;
            spec.run_count += 1;
        }
        Self { spec, ..self.clone() }
    }

    pub fn any(&self) -> AnyModule<'_> {
        let mut rom = Rom::EMPTY;
        rom.ranges = &self.model.rom.ranges;
        rom.pairs = &self.model.rom.pairs;
        rom.chart = &self.chart;
        AnyModule::new(&self.model.about.name, &self.spec, &self.limits, rom)
            .with_dialect(&self.dialect, &self.script)
            .with_protocol(&self.protocol)
    }
}

/// An adapter, by its built-in name in any letter case or by its path.
pub struct Adapter {
    name: String,
    spec: AdapterSpec,
    extras: AdapterExtras,
    pub spi_max_khz: Option<u16>,
}

impl Adapter {
    pub fn load(name: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        let model = load_adapter(name)?;
        let mut spec = copy!(AdapterSpec::EMPTY, model.spec, chip i2c_max_khz i2c_address rs rw e1
            e2 data backlight backlight_low has_register register);
        for (to, &write) in spec.setup.iter_mut().zip(&model.spec.setup) {
            *to = write;
            spec.setup_count += 1;
        }
        let mut extras = copy!(AdapterExtras::EMPTY, model.extras, color color_register);
        for (to, &write) in extras.setup.iter_mut().zip(&model.extras.setup) {
            *to = write;
            extras.setup_count += 1;
        }
        Ok(Self { name: model.about.name, spec, extras, spi_max_khz: model.spi_max_khz })
    }

    pub fn any(&self) -> AnyAdapter<'_> {
        AnyAdapter::new(&self.name, &self.spec).with_extras(&self.extras)
    }
}
