//! Whole processes on a stand-in for Linux's devices, with the simulator behind it.
//!
//! The simulator's clock moves by the real time that the program takes between two operations, and
//! by the time of the bus. The stand-in's own slowness is left out, so it hides no short wait.

mod drawing;
mod faults;
mod input;
mod long_runs;
mod probe;
mod sharing;
mod write;

use std::io::{BufRead, BufReader, Write};
use std::os::unix::net::{UnixListener, UnixStream};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard};
use std::thread;
use std::time::{Duration, Instant};

use embedded_hal::digital::OutputPin;
use embedded_hal::i2c::I2c;
use embedded_hal::spi::SpiDevice;
use lcdkit::modules::{self, Generic16x2};
use lcdkit::{AnyAdapter, AnyModule, adapters};
use lcdkit_sim::{Line, Sim, hal};
use rustix::process::{Pid, Signal, kill_process};

use crate::Desk;

const ENOENT: u8 = 2;
const EACCES: u8 = 13;
const EBUSY: u8 = 16;
const EINVAL: u8 = 22;
const EOPNOTSUPP: u8 = 95;
const ETIMEDOUT: u8 = 110;
const EREMOTEIO: u8 = 121;

const WRITE: &str = "write generic-16x2 --device /dev/i2c-1";

/// The GPIO line of a module's pin is this more than its place in `Line::ALL`.
const FIRST_LINE: usize = 10;

static STAND_IN: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let built = tempfile::NamedTempFile::new_in(folder).unwrap();
    let mut cc = Command::new(std::env::var_os("CC").unwrap_or("cc".into()));
    cc.args(["-shared", "-fPIC", "-Wall", "-Wextra", "-Werror", "-o"]).arg(built.path());
    cc.arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/screens/devices/stand_in.c"));
    assert!(cc.status().unwrap().success());
    built.persist(folder.join("stand_in.so")).unwrap();
    folder.join("stand_in.so")
});

/// An operation on a device.
#[derive(Clone, Debug)]
struct Request {
    verb: String,
    /// An address, a line and its level, or an SPI mode and clock.
    numbers: [u64; 2],
    bytes: Vec<u8>,
}

#[derive(Default)]
struct Devices {
    i2c: Option<hal::I2c>,
    spi: Option<hal::Spi>,
    /// Gives an errno for the requests that are not to reach the simulator.
    intercept: Option<fn(&Request) -> Option<u8>>,
    log: Vec<Request>,
}

impl Devices {
    fn answer(&mut self, sim: &Sim, request: Request) -> u8 {
        self.log.push(request.clone());
        if let Some(errno) = self.intercept.and_then(|intercept| intercept(&request)) {
            return errno;
        }
        let Request { verb, numbers: [first, second], mut bytes } = request;
        let done = match (&*verb, &mut self.i2c, &mut self.spi) {
            ("write", Some(i2c), _) => i2c.write(first as u8, &bytes).is_ok(),
            ("read", Some(i2c), _) => i2c.read(first as u8, &mut bytes).is_ok(),
            ("spi", _, Some(spi)) => spi.write(&bytes).is_ok(),
            ("line", ..) => {
                let line = Line::ALL.get((first as usize).wrapping_sub(FIRST_LINE));
                line.is_none_or(|&line| sim.pin(line).set_state((second != 0).into()).is_ok())
            }
            _ => matches!(&*verb, "open" | "address"),
        };
        if done { 0 } else { EREMOTEIO }
    }
}

/// Answers one process.
fn serve(stream: &UnixStream, sim: &Sim, devices: &Mutex<Devices>) {
    // One run does not start within a moment of the last, nor of power-on.
    sim.advance_ns(100_000_000);
    for line in BufReader::new(stream).lines().map_while(Result::ok) {
        let (verb, rest) = line.split_once(' ').unwrap();
        let numbers: Vec<u64> = rest.split(' ').map(|n| n.parse().unwrap()).collect();
        let bytes = numbers[3..].iter().map(|&byte| byte as u8).collect();
        let request = Request { verb: verb.into(), numbers: [numbers[1], numbers[2]], bytes };
        let mut devices = devices.lock().unwrap();
        sim.advance_ns(numbers[0]);
        let began_ns = sim.now_ns();
        let errno = devices.answer(sim, request);
        let took = Duration::from_nanos(sim.now_ns() - began_ns);
        drop(devices);
        thread::sleep(took);
        _ = { stream }.write_all(&[errno]);
    }
}

/// A display that is wired to the stand-in, and whose controllers are the slowest that may be.
struct Rig {
    desk: Desk,
    sim: Sim,
    devices: Arc<Mutex<Devices>>,
}

impl Rig {
    fn new<'a>(module: impl Into<AnyModule<'a>>) -> Self {
        let module = module.into();
        let rig = Self { desk: Desk::new(), sim: Sim::new(module), devices: Arc::default() };
        rig.sim.set_oscillator_khz(module.limits().profile_khz[0].into());
        if module.spec().i2c_address != 0 {
            rig.devices().i2c = Some(rig.sim.i2c(400));
        }
        let listener = UnixListener::bind(rig.desk.file("socket")).unwrap();
        let (sim, devices) = (rig.sim.clone(), rig.devices.clone());
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let (sim, devices) = (sim.clone(), devices.clone());
                thread::spawn(move || serve(&stream, &sim, &devices));
            }
        });
        rig
    }

    fn with_backpack<'a>(self, adapter: impl Into<AnyAdapter<'a>>, address: u8) -> Self {
        self.devices().i2c = Some(self.sim.i2c_backpack(adapter, 400));
        self.sim.set_backpack_address(address);
        self
    }

    fn devices(&self) -> MutexGuard<'_, Devices> {
        self.devices.lock().unwrap()
    }

    fn spawn_program(&self, mut command: Command) -> Child {
        command.env("LD_PRELOAD", &*STAND_IN).env("LCDKIT_STAND_IN", self.desk.file("socket"));
        command.env("TMPDIR", self.desk.file("."));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn spawn(&self, line: &str, more: &[&str]) -> Child {
        self.spawn_program(self.desk.command(line, more))
    }

    /// What `lcdkit` prints on both outputs, given that it ends with `status`.
    #[track_caller]
    fn run(&self, status: i32, line: &str, more: &[&str], input: &str) -> String {
        let mut child = self.spawn(line, more);
        send(&mut child, input);
        end(child, status)
    }

    /// Runs `WRITE` with these flags and rows, which is to work and say nothing.
    #[track_caller]
    fn write(&self, flags: &str, rows: &[&str]) {
        assert_eq!(self.run(0, &format!("{WRITE} {flags}"), rows, ""), "");
    }

    /// Waits for something. The limit only keeps a failure from hanging.
    #[track_caller]
    fn await_that(&self, holds: impl Fn() -> bool) {
        let began = Instant::now();
        while !holds() {
            assert!(began.elapsed() < Duration::from_secs(60), "still {:?}", self.sim.rows());
            thread::sleep(Duration::from_millis(5));
        }
    }

    #[track_caller]
    fn await_rows<const N: usize>(&self, rows: [&str; N]) {
        self.await_that(|| self.sim.rows().iter().zip(rows).all(|(row, it)| row.trim_end() == it));
    }

    fn transfers(&self) -> usize {
        self.devices().log.iter().filter(|request| request.verb == "write").count()
    }
}

/// A 16x2 on a PCF8574, as `WRITE` expects.
fn backpack() -> Rig {
    Rig::new(Generic16x2).with_backpack(adapters::PCF8574, 0x27)
}

fn module(name: &str) -> AnyModule<'static> {
    *modules::ALL.iter().find(|module| module.name().eq_ignore_ascii_case(name)).unwrap()
}

/// Sends a signal, and waits until the program has died of it.
#[track_caller]
fn stop(mut child: Child, signal: Signal) {
    let _still_open = child.stdin.take();
    kill_process(Pid::from_child(&child), signal).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.signal(), Some(signal.as_raw()), "{output:?}");
}

/// A program that has ended already has read all that it wants.
fn send(child: &mut Child, input: &str) {
    _ = child.stdin.as_mut().unwrap().write_all(input.as_bytes());
}

#[track_caller]
fn end(child: Child, status: i32) -> String {
    let output = child.wait_with_output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{text}");
    text
}

/// `--pins` for these lines.
fn pins(lines: &[Line]) -> String {
    let place = |line| Line::ALL.iter().position(|other| other == line).unwrap();
    let pins: Vec<_> =
        lines.iter().map(|l| format!("{}={}", l.name(), FIRST_LINE + place(l))).collect();
    format!("--pins {}", pins.join(","))
}

#[test]
#[ignore = "builds the example, which is a workspace of its own"]
fn the_raspberry_pi_example() {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("raspberry-pi");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--quiet", "--locked", "--target-dir"]).arg(&target);
    cargo.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/raspberry-pi"));
    assert!(cargo.status().unwrap().success());

    let rig = Rig::new(lcdkit::modules::Generic20x4);
    rig.devices().i2c = Some(rig.sim.i2c_backpack(lcdkit::adapters::PCF8574, 100));
    let mut child = rig.spawn_program(Command::new(target.join("debug/lcdkit-raspberry-pi")));
    send(&mut child, "one\ntwo\n");
    rig.await_rows(["one", "two"]);
    send(&mut child, "three\nfour\nGröße 5 €\n");
    end(child, 0);
    rig.sim.assert_rows(["two", "three", "four", "Größe 5 €"]);
    rig.sim.assert_no_violations();
}
