//! What Linux really answers, and what `write` makes of it.

use lcdkit::modules::{self, Generic16x2};
use lcdkit_sim::Line::{self, *};

use super::{EACCES, EBUSY, EINVAL, ENOENT, EOPNOTSUPP, ETIMEDOUT};
use super::{Request, Rig, WRITE, backpack, end, pins};

#[test]
fn each_fault_of_the_device_says_what_to_do() {
    type Intercept = fn(&Request) -> Option<u8>;
    let gpio = format!(
        "write generic-16x2 --device /dev/gpiochip0 {}",
        pins(&Line::ALL[..12]).replace("e2=13,", "")
    );
    let faults: [(_, Intercept, _); 12] = [
        (WRITE, |_| Some(ENOENT), "/dev/i2c-1 does not exist; switch I2C on"),
        (WRITE, |_| Some(EACCES), "sudo usermod -aG i2c"),
        (WRITE, |it| (it.numbers[0] == 0x27).then_some(EBUSY), "0x27 on /dev/i2c-1 is busy"),
        (&*format!("{WRITE} --address 0x3F"), |_| None, "`lcdkit probe --device /dev/i2c-1` lists"),
        (WRITE, |it| (it.verb == "write").then_some(EBUSY), "/dev/i2c-1 is stuck"),
        (WRITE, |it| (it.verb == "write").then_some(ETIMEDOUT), "On a CP2112 that means"),
        (WRITE, |it| (it.verb == "write").then_some(EOPNOTSUPP), "speaks only SMBus"),
        (&*format!("{WRITE} --address 27"), |_| None, "did you mean `--address 0x27`?"),
        (&gpio, |it| (it.verb == "line").then_some(EINVAL), "need Linux 5.10"),
        ("write generic-16x2 --device input", |_| None, "input is not an I2C bus"),
        (&gpio, |it| (it.numbers[0] == 12).then_some(EBUSY), "line 12 of /dev/gpiochip0 is busy"),
        (&gpio.replace("rs=10", "rs=99"), |_| None, "the chip has only 54 lines"),
    ];
    for (line, intercept, words) in faults {
        let rig = backpack();
        rig.devices().intercept = Some(intercept);
        let text = rig.run(1, line, &["a"], "");
        assert!(text.starts_with("error: ") && text.contains(words), "{text}");
    }
}

#[test]
fn a_bare_shape_suggests_the_generic_module() {
    let text = backpack().run(1, "write 16x2 a --device /dev/i2c-1", &[], "");
    assert!(text.contains("did you mean `generic-16x2`?"), "{text}");
}

#[test]
fn an_spi_without_the_modules_mode() {
    let module = *modules::ALL.iter().find(|it| it.protocol().spi_mode == 3).unwrap();
    let has_rs = module.dialect().spi == lcdkit::spec::SpiFraming::RsPin as u8;
    let pins = if has_rs { pins(&[Rs]) } else { String::new() };
    let line = format!("write {} a --device /dev/spidev1.0 {pins}", module.name());
    let text = Rig::new(module).run(1, &line, &[], "");
    assert!(text.contains("refuses SPI mode 3") && text.contains("use /dev/spidev0.0"), "{text}");
}

#[test]
fn the_header_of_a_pi_5_on_either_kernel() {
    let run = |rig: &Rig, header, status, line: &str| {
        let mut command = rig.desk.command(line, &["Pi 5"]);
        command.env("LCDKIT_HEADER_CHIP", header);
        end(rig.spawn_program(command), status)
    };
    for header in ["0", "4"] {
        let rig = backpack();
        run(&rig, header, 0, &format!("{WRITE} --pins backlight=3"));
        assert!(rig.devices().log.iter().any(|it| it.verb == "line" && it.numbers == [3, 1]));
    }
    let rig = Rig::new(Generic16x2);
    let line = format!("write generic-16x2 {} --device", pins(&[Rs, E1, D4, D5, D6, D7]));
    assert!(run(&rig, "4", 1, &format!("{line} /dev/gpiochip0")).contains("give /dev/gpiochip4"));
    run(&rig, "4", 0, &format!("{line} /dev/gpiochip4"));
    rig.sim.assert_rows(["Pi 5"]);
}
