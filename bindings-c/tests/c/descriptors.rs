//! A C author's own descriptors, with the prebuilt archive.

use crate::{Project, cargo, source, succeed};

const FILES: [(&str, &str); 7] = [
    (
        "panel.toml",
        r#"schema = 1
name = "Split-Panel"
description = "ends */ and /* \"quotes\" ??/\n#error escaped \\"
controller = "hd44780u"
rom = "./rom.toml"
[geometry]
columns = 16
rows = 1
ddram = [{ row = 0, address = 0x00 }, { row = 0, column = 8, address = 0x40 }]
[interface]
kind = "parallel"
"#,
    ),
    (
        "rom.toml",
        r#"schema = 1
kind = "rom"
name = "mine"
extends = "a00"
characters = [{ code = 0xFB, text = "☃*/\\" }]
"#,
    ),
    (
        "slow.toml",
        "schema = 1\nname = \"SLOW\"\nextends = \"JHB4004A\"\n[timing]\ndata = \"90 us\"\n",
    ),
    (
        "glacial.toml",
        r#"schema = 1
name = "GLACIAL"
extends = "JHB4004A"
[timing]
instruction = "20 ms"
data = "30 ms"
clear = "300 ms"
power_on = "1 s"
power_on_slow = "1 s"
wake = { first = "500 ms", second = "100 ms" }
flag_delay = "1 ms"
"#,
    ),
    (
        "board.toml",
        "schema = 1\nkind = \"adapter\"\nname = \"board\"\nextends = \"pcf8574-mjkdz\"\n[interface]\ni2c_address = 0x21\n",
    ),
    // It takes the place of a built-in that has a script too.
    (
        "dogm.toml",
        r#"schema = 1
name = "DOGM163"
extends = "KS0073_20x4"
interface.kind = "spi"
cgram.slots = 2
"#,
    ),
    (
        "shield.toml",
        r#"schema = 1
kind = "adapter"
name = "shield"
extends = "Adafruit-RGB-shield"
rgb = { red = 7, green = 6 }
"#,
    ),
];

#[test]
fn generated_headers_drive_the_simulator() {
    let project = Project::new();
    let [panel, _, slow, glacial, board, dogm, shield] =
        FILES.map(|(name, text)| project.write(name, text));
    for descriptor in [panel, slow, glacial, board, dogm, shield, "jhd1804".into()] {
        let mut generate = cargo();
        generate.args(["run", "--quiet", "--package", "lcdkit-cli", "--", "generate"]);
        succeed(generate.arg(descriptor).args(["--lang", "c", "--out"]).arg(project.path("")));
    }
    succeed(&mut project.build(&source("tests/host/own_descriptors.c")).program());
}
