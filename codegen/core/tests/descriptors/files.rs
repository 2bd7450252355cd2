//! Files as people save them, files that name files, and the limits on both.

use std::fs;

use lcdkit_codegen::{Kind, Loader, load_module, write_file};

use crate::{extending, load};

const PLAIN: &str = "description = \"5 °C – tiède\"\n[timing]\ndata = \"60.5 µs\"";

#[test]
fn every_encoding_and_line_end_gives_the_same_model() {
    let text = extending("JHB4004A", PLAIN);
    let expected = load(&text).unwrap();
    assert_eq!((expected.limits.data_ns, &*expected.about.description), (60_500, "5 °C – tiède"));
    assert_eq!(load([text.as_bytes(), b"# caf\xE9"].concat()).unwrap(), expected);
    for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
        assert_eq!(load(encoding_rs::WINDOWS_1252.encode(&text).0).unwrap(), expected);
        for text in [format!("\u{FEFF}{text}"), text] {
            assert_eq!(load(&text).unwrap(), expected);
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                let bytes: Vec<_> = text.encode_utf16().flat_map(order).collect();
                assert_eq!(load(bytes).unwrap(), expected);
            }
        }
    }
}

#[test]
fn every_spelling_of_a_quantity_gives_the_same_value() {
    let spellings = [
        "60.5 us",
        "60.5us",
        "60.5 µs",
        "60.5 μs",
        "60.5\u{A0}us",
        "60.5\u{202F}µs",
        " 60.50 US ",
        "60.5 ΜS",
        "60,5 us",
        "+60.5 usec",
        "60500 ns",
        "0.0605 ms",
        ".0605 MS",
        "0,0000605 s",
    ];
    for spelling in spellings {
        let model = load(extending("jhb4004a", &format!("[timing]\ndata = \"{spelling}\"")));
        assert_eq!(model.unwrap().limits.data_ns, 60_500, "{spelling}");
    }
    for spelling in ["400 khz", "0.4 MHZ", "400000 Hz", "0,400 MHz"] {
        let rest = format!("rom = \"A02\"\n[interface]\nkind = \"I2C\"\ni2c_max = \"{spelling}\"");
        assert_eq!(load(extending("Jhd1804", &rest)).unwrap().spec.i2c_max_khz, 400);
    }
}

#[test]
fn a_file_may_be_one_mebibyte_and_no_more() {
    let mut text = extending("JHB4004A", "#");
    text.push_str(&" ".repeat((1 << 20) - text.len()));
    assert!(load(&text).is_ok());
    assert!(load(text + " ").unwrap_err().contains("larger than 1 MiB"));
}

#[test]
fn a_foreign_file_gets_a_short_error() {
    assert!(load(b"\x89PNG\r\n\x1a\n\0\0\0").unwrap_err().contains("not UTF-8, UTF-16 or"));
    assert!(load("").unwrap_err().contains("`schema` is missing"));
    for text in ["[".repeat(50_000), "a = ".to_owned() + &"[".repeat(50_000), "é?\n".repeat(20_000)]
    {
        assert!(load(text).unwrap_err().len() < 20_000);
    }
}

#[test]
fn extends_may_be_sixteen_deep_and_no_more() {
    let folder = tempfile::tempdir().unwrap();
    let path = |depth: u32| folder.path().join(format!("{depth}.toml"));
    for depth in 1..=17 {
        let base = if depth == 1 { "JHD1804".into() } else { format!("{}.toml", depth - 1) };
        fs::write(path(depth), extending(&base, "")).unwrap();
    }
    assert_eq!(load_module(path(16)).unwrap().spec.columns, 16);
    assert!(load_module(path(17)).unwrap_err().to_string().contains("more than 16 deep"));
}

#[test]
fn paths_start_from_the_file_that_gives_them_and_the_module_beats_its_controller() {
    let folder = tempfile::tempdir().unwrap();
    let parts = "controller = 'chips\\slow.toml'\nrom = \"../rom.toml\"\ntiming.data = \"50 us\"";
    let slow = "kind = \"controller\"\ntiming = { instruction = \"70 us\", data = \"70 us\" }";
    let rom = "kind = \"rom\"\ncharacters = [{ code = 0x5C, text = '\\' }]";
    let files = [
        ("top.toml", extending("family/base.toml", "timing.clear = \"3 ms\"")),
        ("family/base.toml", extending("generic-20x4", parts)),
        ("family/chips/slow.toml", extending("hd44780u", slow)),
        ("rom.toml", extending("a00", rom)),
    ];
    for (path, text) in &files {
        write_file(&folder.path().join(path), text.as_bytes()).unwrap();
    }
    let model = load_module(folder.path().join("top.toml")).unwrap();
    assert_eq!(model.spec.waits[1][..3], [70_000, 50_000, 3_000_000]);
    assert_eq!((&*model.rom.chart[0x5C], &*model.rom.chart[0xF4]), ("\\", "Ω"));

    let mut loader = Loader::default();
    loader.load_file(Kind::Module, folder.path(), "top.toml".as_ref()).unwrap();
    assert_eq!(
        loader.files(),
        files.map(|file| folder.path().join(file.0).canonicalize().unwrap())
    );
}

#[test]
fn a_built_in_name_is_free_only_to_a_copy_of_that_module() {
    let original = lcdkit_modules::FILES.iter().find(|file| file.0 == "jhd404a.toml").unwrap().1;
    assert_eq!(load(original).unwrap(), load_module("JHD404A").unwrap());
    let changed = str::from_utf8(original).unwrap().replace("1.64 ms", "2 ms");
    assert!(load(changed).unwrap_err().contains("collides with the built-in `JHD404A`"));
}
