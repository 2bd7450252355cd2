//! A bus with its account of time. Every write goes through [`Link::put`].

use crate::bus::{BlockingBus, Bus, ReadBus};
use crate::error::{Error, require};
use crate::facts::Facts;
use crate::op::{self, Kind, Op, Settings, wait};
use crate::pace::{Pace, Quarters, SPAN, Timing, nanos};
use crate::rows;
use crate::script::{Context, Script};
use crate::timer::Timer;

#[derive(Debug)]
pub struct Link<M, B, D> {
    pub module: M,
    pub bus: B,
    pub delay: D,
    pub pace: Pace,
    pub timing: Timing,
    pub settings: Settings,
}

pub type Outcome<B, T = ()> = Result<T, Error<<B as Bus>::Error>>;

impl<M: Facts, B: Bus, D> Link<M, B, D> {
    /// See [`Op::wait`].
    pub fn wait_ns(&self, wait: u8) -> u32 {
        if wait < wait::LISTED || !self.module.has_millis() {
            return self.module.wait_ns(self.timing, wait);
        }
        // A little over a millisecond each, without a multiplication.
        u32::from(wait) << 20
    }

    /// The descriptor's line bit.
    pub fn mode(&self) -> u8 {
        if self.module.two_lines() { op::TWO_LINES } else { 0 }
    }

    /// What scripts need, with this line bit and font.
    pub fn context(&self, mode: u8) -> Context<'_, M> {
        Context { module: &self.module, wiring: self.bus.wiring(), settings: &self.settings, mode }
    }

    /// The wait before a write to the controllers in `to` may begin a transfer, up to a span.
    #[inline(always)]
    pub fn owed(&self, to: u8) -> Quarters {
        self.pace.owed(to).saturating_sub(self.bus.lead()).min(SPAN)
    }

    /// See [`Bus::fit`].
    #[inline(always)]
    pub fn fit(&self, batch: &B::Batch, op: &mut Op) -> bool {
        self.bus.fit(batch, op, &self.pace)
    }

    /// Works out how long `op` keeps its controllers busy.
    pub fn time(&self, op: &mut Op) {
        op.busy.set(self.wait_ns(op.wait));
    }

    /// Hands `op` to the bus by `put`, and enters it in the account.
    #[inline(always)]
    pub fn put(
        &mut self,
        op: &Op,
        put: impl FnOnce(&mut B, &M, &Settings, &mut D) -> Result<(), B::Error>,
    ) -> Outcome<B> {
        if op.kind != Kind::Pause {
            put(&mut self.bus, &self.module, &self.settings, &mut self.delay)
                .map_err(Error::Bus)?;
        }
        self.pace.wrote(op.to, op.time, &op.busy);
        Ok(())
    }

    /// Keeps a new level, and says whether it differs.
    pub fn set_level(&mut self, level: u8) -> Outcome<B, bool> {
        let highest = self.module.level_max();
        require(highest > 0 && level <= highest, Error::OutOfRange)?;
        Ok(core::mem::replace(&mut self.settings.level, level) != level)
    }

    /// As [`Link::set_level`], on a module whose level is a brightness.
    pub fn set_brightness(&mut self, brightness: u8) -> Outcome<B, bool> {
        require(self.module.dialect().brightness != 0, Error::OutOfRange)?;
        self.set_level(brightness)
    }

    /// The script that sends a colour.
    pub fn color_script(&self) -> Outcome<B, u8> {
        if self.module.color_address() != 0 {
            return Ok(rows::COLOR);
        }
        require(self.bus.has_color(), Error::WrongBus).map(|()| rows::LIGHT)
    }
}

impl<M: Facts, B: BlockingBus, D: Timer> Link<M, B, D> {
    pub fn sleep(&mut self, time: Quarters) {
        self.delay.wait_ns(nanos(time));
        self.pace.pass(time);
    }

    fn wait(&mut self, to: u8) {
        self.delay.credit(&mut self.pace);
        while let time @ 1.. = self.owed(to) {
            self.sleep(time);
        }
    }

    /// Waits until `op` may begin a transfer.
    #[inline(always)]
    pub fn ready(&mut self, op: &Op) -> Outcome<B> {
        if op.is_scripted
            || !self.bus.await_free(&self.module, self.timing, op.to, &mut self.delay)?
        {
            self.wait(op.to);
        }
        Ok(())
    }

    /// [`Link::put`] by blocking calls. On I2C the write waits in `batch` for [`Link::transmit`].
    #[inline(always)]
    pub fn write(&mut self, batch: &mut B::Batch, op: &Op) -> Outcome<B> {
        self.put(
            op,
            #[inline(always)]
            |bus, module, settings, delay| bus.put(batch, module, op, settings, delay),
        )?;
        self.delay.note(op.to, &self.pace);
        Ok(())
    }

    /// Sends what `batch` holds, if anything.
    pub fn transmit(&mut self, batch: &mut B::Batch) -> Outcome<B> {
        if B::is_open(batch) {
            self.bus.transmit(batch).map_err(Error::Bus)?;
            self.delay.note(op::BOTH, &self.pace);
        }
        Ok(())
    }

    /// Sends one write by itself.
    pub fn send(&mut self, op: &mut Op) -> Outcome<B> {
        let mut batch = B::Batch::default();
        self.time(op);
        self.ready(op)?;
        self.write(&mut batch, op)?;
        self.transmit(&mut batch)
    }

    /// Sends a script, with this line bit and font.
    pub fn play(&mut self, mut script: Script, mode: u8) -> Outcome<B> {
        let mut op = Op::command(0, 0);
        while let Some(has_write) = script.step(&mut op, &self.context(mode)) {
            if has_write {
                op.to = self.module.all();
                self.send(&mut op)?;
            }
        }
        Ok(())
    }

    /// Initialises the display from any state, and leaves it on and blank.
    pub fn initialise(&mut self) -> Outcome<B> {
        self.play(Script::new(rows::START | rows::PATIENT), self.mode())?;
        self.send(&mut Op::command(self.module.all(), op::CONTROL | op::DISPLAY))
    }
}

impl<M: Facts, B: ReadBus, D: Timer> Link<M, B, D> {
    fn read(&mut self, kind: Kind, from: u8, first_ns: u32) -> Outcome<B, u8> {
        if first_ns > 0 {
            self.delay.wait_ns(first_ns);
            self.pace.pass_ns(first_ns);
        }
        self.bus.read(&self.module, kind, from, &mut self.delay).map_err(Error::Bus)
    }

    /// The busy flag as it is now.
    pub fn is_busy(&mut self, from: u8) -> Outcome<B, bool> {
        Ok(self.read(Kind::Command, from, self.wait_ns(wait::FLAG))? & op::BUSY != 0)
    }

    /// The busy flag and address counter, once the last instruction has ended.
    pub fn read_status(&mut self, from: u8) -> Outcome<B, u8> {
        self.ready(&Op::command(from, 0))?;
        self.read(Kind::Command, from, self.wait_ns(wait::SETTLE).max(self.wait_ns(wait::FLAG)))
    }

    /// The byte at the address counter, which then moves on.
    pub fn read_data(&mut self, from: u8) -> Outcome<B, u8> {
        self.ready(&Op::command(from, 0))?;
        let byte = self.read(Kind::Data, from, 0)?;
        self.pace.start(from, self.wait_ns(wait::DATA));
        self.delay.note(from, &self.pace);
        Ok(byte)
    }
}
