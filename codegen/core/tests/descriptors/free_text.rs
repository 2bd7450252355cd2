//! Free text stays text in all that is generated.

use lcdkit_codegen::Descriptor;
use lcdkit_codegen::emit::{markdown, rust};

use crate::{extending, load};

const TEXT: &str = r#""a */ \"b\" \\ | <i>\n# c\r\n```\n[d](e) \u202E\u001B[0m""#;
const ESCAPED: &str = r#"a \*/ "b" \\ \| \<i\> \# c \`\`\` \[d\](e) \[0m"#;

fn descriptor() -> Descriptor {
    let pins = format!("interface.pins = [\"SCL\", \"SDA\", \"VCC\", \"GND\", {TEXT}]");
    let rest = format!(
        "description = {TEXT}\nmanufacturer = {TEXT}\nnotes = [{TEXT}, \"1. x\", \"- y\"]\n\
         inferred.rom = {TEXT}\n{pins}"
    );
    Descriptor::Module(load(extending("JHD1804", &rest)).unwrap().into())
}

#[test]
fn in_rust_it_is_one_line_of_documentation() {
    let source = rust::file(rust::descriptor(&descriptor()), "a test");
    assert!(
        source.lines().any(|line| line == format!("/// The module `MINE`: {ESCAPED}.")),
        "{source}"
    );
    syn::parse_file(&source).unwrap();
}

#[test]
fn in_markdown_it_breaks_no_table_and_starts_no_block() {
    let page = markdown::page(&descriptor(), false, "a test");
    let expected = [
        ESCAPED.into(),
        format!("| manufacturer | {ESCAPED} |"),
        format!("| 5 | {ESCAPED} |  |"),
        format!("| rom | inferred | {ESCAPED} |"),
        format!("- {ESCAPED}"),
        r"- 1\. x".into(),
        r"- \- y".into(),
    ];
    for expected in expected {
        assert!(page.lines().any(|line| line == expected), "{expected} is not in\n{page}");
    }
}

#[test]
fn in_a_diagnostic_it_does_not_steer_the_terminal() {
    for rest in [format!("rom = {TEXT}"), format!("{TEXT} = 1"), "x = 1 # \x1B[2J".into()] {
        let error = load(extending("JHD1804", &rest)).unwrap_err();
        assert!(!error.contains(['\x1B', '\u{202E}', '\r']), "{error:?}");
    }
}
