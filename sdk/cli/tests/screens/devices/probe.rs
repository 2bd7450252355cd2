//! `lcdkit probe`, answered by someone who looks at the simulated glass.

use std::io::Read;

use lcdkit::modules::{self, Generic16x2, Generic20x4, JHD1804};
use lcdkit::spec::{Rom, Run};
use lcdkit::{AnyAdapter, AnyModule, adapters};
use lcdkit_sim::Line::*;

use super::{EBUSY, EOPNOTSUPP, ETIMEDOUT, Request, Rig, WRITE, backpack, end, module, pins, send};

const PROBE: &str = "probe --device /dev/i2c-1";

/// The rows of the last picture in `text`.
fn picture(text: &str) -> Vec<&str> {
    let frame = &text[text.rfind('┌').unwrap()..];
    frame.lines().filter_map(|line| line.strip_prefix('│')?.strip_suffix('│')).collect()
}

/// The answer to the question that `text` ends with, if it does.
fn answer(rig: &Rig, text: &str) -> Option<String> {
    let question = text.rsplit('\n').next()?;
    let (rows, yes) = (rig.sim.rows(), |yes: bool| if yes { "y" } else { "n" }.to_owned());
    if !["] ", "? ", ": "].iter().any(|end| question.ends_with(end)) {
        return None;
    }
    Some(match question.split(' ').take(3).collect::<Vec<_>>()[..] {
        ["Write", "to", _] => yes(true),
        ["Does", "it", "start"] => yes(rows[0].starts_with(picture(text)[0].trim_end())),
        ["Does", "the", "display"] => yes(rows == picture(text)),
        ["Is", "the", "backlight"] => yes(rig.sim.backlight() == Some(true)),
        ["How", "many", _] => format!("{}x{}", rows[0].chars().count(), rows.len()),
        ["Type", "row", row] => rows[row.parse::<usize>().unwrap() - 1].clone(),
        ["Which", "is", _] => {
            let choices = text[text.rfind("ROMs differ").unwrap()..].lines().skip(1);
            let mut choices = choices.map_while(|line| line.split('│').nth(1));
            let fits =
                |choice: &str| choice.chars().zip(rows[0].chars()).all(|(a, b)| a == b || a == '?');
            choices.position(fits).map_or(0, |index| index + 1).to_string()
        }
        ["No", "built-in", _] => String::new(),
        _ => return None,
    })
}

/// Goes through a probe, and gives all that it printed.
#[track_caller]
fn probe(rig: &Rig, status: i32, line: &str) -> String {
    let (mut child, mut printed, mut buffer) = (rig.spawn(line, &[]), Vec::new(), [0; 4096]);
    while let count @ 1.. = child.stdout.as_mut().unwrap().read(&mut buffer).unwrap() {
        printed.extend(&buffer[..count]);
        if let Some(answer) = answer(rig, &String::from_utf8_lossy(&printed)) {
            send(&mut child, &format!("{answer}\n"));
        }
    }
    let printed = String::from_utf8(printed).unwrap();
    println!("{printed}");
    printed + &end(child, status)
}

/// Probes, and runs the command that it ends with, which it gives.
#[track_caller]
fn settles(rig: &Rig, line: &str) -> String {
    let printed = probe(rig, 0, line);
    let command = printed.trim_end().rsplit_once("  lcdkit ").unwrap().1;
    rig.sim.take_violations();
    let (rows, columns) = rig.sim.screen().size();
    let text: Vec<_> =
        (0..rows).map(|row| format!("{row:-<width$}é", width = usize::from(columns) - 1)).collect();
    rig.run(0, &command.replace(" Hello", ""), &[], &text.join("\n"));
    assert_eq!(rig.sim.rows(), text);
    rig.sim.assert_no_violations();
    command.into()
}

fn has_bytes(request: &&Request) -> bool {
    !request.bytes.is_empty()
}

#[test]
fn it_lists_what_answers_and_sends_nothing_unless_allowed() {
    for input in ["", "n\n", "what?\nno\n"] {
        let rig = Rig::new(JHD1804);
        rig.devices().intercept = Some(|it| (it.numbers[0] == 0x20).then_some(EBUSY));
        let text = rig.run(0, PROBE, &[], input);
        assert!(
            text.starts_with("0x20 is busy with a kernel driver: a backpack\n0x3E answers"),
            "{text}"
        );
        assert!(
            text.contains("Write to 0x3E?") && text.ends_with("Nothing was written.\n"),
            "{text}"
        );
        assert_eq!(rig.devices().log.iter().filter(has_bytes).count(), 0);
    }
}

#[test]
fn an_empty_bus() {
    assert!(
        Rig::new(Generic16x2).run(1, PROBE, &[], "").contains("no display answers on /dev/i2c-1")
    );
}

#[test]
fn a_bus_that_cannot_send_an_address_alone_never_reads_a_module() {
    let rig = Rig::new(JHD1804);
    rig.devices().intercept =
        Some(|it| (it.verb == "write" && it.bytes.is_empty()).then_some(EOPNOTSUPP));
    assert!(settles(&rig, PROBE).starts_with("write JHD1804 "));
    let log = &rig.devices().log;
    assert!(log.iter().filter(|it| it.verb == "read").all(|it| it.numbers[0] < 0x3C));
}

#[test]
fn such_a_bus_still_finds_a_backlight_with_colours() {
    let rig = Rig::new(module("JHD1313"));
    rig.devices().intercept =
        Some(|it| (it.verb == "write" && it.bytes.is_empty()).then_some(EOPNOTSUPP));
    assert!(settles(&rig, PROBE).starts_with("write JHD1313 "));
}

#[test]
fn an_adapter_that_times_out_where_nothing_answers() {
    let rig = backpack();
    rig.devices().intercept =
        Some(|it| (it.verb == "write" && it.numbers[0] != 0x27).then_some(ETIMEDOUT));
    assert!(settles(&rig, PROBE).starts_with("write generic-16x2 Hello --bus pcf8574"));
}

#[test]
fn a_bus_that_is_stuck_or_speaks_only_smbus() {
    let rig = backpack();
    rig.devices().intercept = Some(|it| (it.verb == "write").then_some(EBUSY));
    let text = rig.run(1, PROBE, &[], "");
    assert!(text.contains("is stuck") && !text.contains("kernel driver"), "{text}");
    rig.devices().intercept =
        Some(|it| matches!(&*it.verb, "write" | "read").then_some(EOPNOTSUPP));
    assert!(rig.run(1, PROBE, &[], "").contains("speaks only SMBus"));
}

#[test]
fn a_test_screen_stays_until_it_is_answered_and_a_long_run_then_goes_on() {
    let rig = backpack();
    let mut long = rig.spawn(WRITE, &["--refresh", "0"]);
    send(&mut long, "Tank 1: 99 l\nPump on\x0C");
    rig.await_rows(["Tank 1: 99 l", "Pump on"]);
    let mut probe = rig.spawn(PROBE, &["--address", "0x27"]);
    rig.await_rows(["lcdkit", ""]);

    let opens = || rig.devices().log.iter().filter(|it| it.verb == "open").count();
    let before = opens();
    send(&mut long, "Tank 1: 98 l\nPump on\x0C");
    rig.await_that(|| opens() > before);
    rig.sim.assert_rows(["lcdkit"]);

    probe.kill().unwrap();
    probe.wait().unwrap();
    end(long, 0);
    rig.sim.assert_rows(["Tank 1: 98 l", "Pump on"]);
}

#[test]
fn built_in_modules_and_backpacks_are_named() {
    let cases = [
        ("generic-20x4", "pcf8574", 0x3F),
        ("generic-16x1-split", "pcf8574-mjkdz", 0x20),
        ("generic-16x4", "mcp23008", 0x20),
        ("GB404A", "pcf8574", 0x27),
    ];
    for (name, bus, address) in cases {
        let module = modules::ALL.iter().find(|module| module.name() == name).unwrap();
        let adapter = adapters::ALL.iter().find(|it| it.name().eq_ignore_ascii_case(bus)).unwrap();
        let rig = Rig::new(*module).with_backpack(*adapter, address);
        let expected =
            format!("write {name} Hello --bus {bus} --device /dev/i2c-1 --address {address:#04X}");
        assert_eq!(settles(&rig, PROBE), expected);
    }
}

#[test]
fn a_backpack_with_registers_works_after_the_others_were_tried_on_it() {
    for &adapter in adapters::ALL.iter().filter(|adapter| adapter.spec().has_register != 0) {
        let command = settles(&Rig::new(Generic16x2).with_backpack(adapter, 0x27), PROBE);
        assert!(
            command.contains(&format!("--bus {} ", adapter.name().to_lowercase())),
            "{command}"
        );
    }
}

#[test]
fn a_module_with_its_own_i2c_is_never_read() {
    for name in ["JHD1804", "JHD1313", "NHD0420CW"] {
        let rig = Rig::new(*modules::ALL.iter().find(|module| module.name() == name).unwrap());
        assert!(settles(&rig, PROBE).starts_with(&format!("write {name} Hello --bus i2c")));
        assert!(rig.devices().log.iter().all(|request| request.verb != "read"));
    }
}

#[test]
fn an_unknown_backpack_shape_and_rom_become_descriptors() {
    // A 12x2 whose second row starts at 0x44, with ROM A02.
    let like = AnyModule::from(Generic16x2);
    let mut spec = *like.spec();
    spec.columns = 12;
    spec.runs[..2].copy_from_slice(&[Run::new(0, 12, 0, 0x00), Run::new(12, 12, 0, 0x44)]);
    let desk = crate::Desk::new();
    desk.put("a02.toml", "schema = 1\nname = 'euro'\nextends = 'generic-16x2'\nrom = 'a02'");
    let model = lcdkit_codegen::load_module(desk.file("a02.toml")).unwrap();
    let (chart, mut rom) = (Vec::from_iter(model.rom.chart.iter().map(String::as_str)), Rom::EMPTY);
    rom.chart = &chart;
    let mut board = *AnyAdapter::from(adapters::PCF8574).spec();
    (board.rs, board.rw, board.e1, board.e2, board.backlight) = (0x10, 0x80, 0x40, 0, 0x20);
    board.data = [0x08, 0x04, 0x02, 0x01];
    let rig = Rig::new(AnyModule::new("odd", &spec, like.limits(), rom))
        .with_backpack(AnyAdapter::new("odd", &board), 0x38);

    let command = settles(&rig, &format!("{PROBE} --address 0x38"));
    assert!(command.starts_with("write my-12x2.toml Hello --bus my-backpack.toml"), "{command}");
    assert!(
        std::fs::read_to_string(rig.desk.file("my-12x2.toml")).unwrap().contains("rom = \"a02\"")
    );
    assert!(!rig.desk.prints(0, "check my-12x2.toml my-backpack.toml", &[]).contains("warning"));
}

#[test]
fn another_shape_on_a_controller_with_its_own_i2c() {
    let like = AnyModule::from(JHD1804);
    let mut spec = *like.spec();
    spec.columns = 20;
    spec.runs[..2].copy_from_slice(&[Run::new(0, 20, 0, 0x00), Run::new(20, 20, 0, 0x40)]);
    let rig = Rig::new(AnyModule::new("wide", &spec, like.limits(), like.rom()));
    assert!(settles(&rig, PROBE).starts_with("write my-20x2.toml Hello --bus i2c"));
}

#[test]
fn a_named_module_is_checked_and_put_right() {
    let rig = Rig::new(Generic20x4).with_backpack(adapters::PCF8574, 0x27);
    let printed = probe(&rig, 0, &format!("{PROBE} --address 0x27 --module generic-20x4"));
    assert!(!printed.contains("How many") && !printed.contains("Write to"), "{printed}");
    assert!(
        settles(&rig, &format!("{PROBE} --module generic-16x4")).starts_with("write generic-20x4")
    );
}

#[test]
fn a_display_on_gpio_lines() {
    let line = format!("probe --device /dev/gpiochip0 {}", pins(&[Rs, E1, D4, D5, D6, D7]));
    assert!(
        settles(&Rig::new(Generic20x4), &line).starts_with("write generic-20x4 Hello --bus gpio4")
    );
    let swapped = line.replace("d4", "x").replace("d7", "d4").replace("x", "d7");
    assert!(probe(&Rig::new(Generic20x4), 1, &swapped).contains("no test screen showed"));
}
