//! What the header refuses at compile time, and what it costs.

use std::fs;

use crate::{DIST, Project, succeed};

/// The languages that this machine compiles: C++ need not be installed.
fn languages(project: &Project) -> Vec<[&'static str; 3]> {
    let empty = project.write("empty.c", "int number;\n");
    let compiles = |flags: &[&str; 3]| {
        project.cc().args(flags).arg("-c").arg(&empty).output().unwrap().status.success()
    };
    let cpp = Some(["-std=c++11", "-x", "c++"]).filter(compiles);
    [["-std=c99", "-x", "c"]].into_iter().chain(cpp).collect()
}

/// The compiler's complaint about a statement, if it has one.
fn complaint(project: &Project, language: [&str; 3], statement: &str) -> Option<String> {
    let text = format!(
        "#include \"lcdkit_sim.h\"\n#define PANEL JHD1804\n\
         void draw(lcdkit_lcd *lcd, uint8_t n) {{ (void)lcd; (void)n; {statement}; }}\n"
    );
    let file = project.write("draw.c", text);
    let output = project.cc().args(language).arg("-c").arg(file).output().unwrap();
    (!output.status.success()).then(|| String::from_utf8_lossy(&output.stderr).into_owned())
}

#[test]
fn constant_mistakes_do_not_compile() {
    let at = |place| format!("lcdkit_set_position(lcd, LCDKIT_AT(PANEL, {place}))");
    let text = |rest| format!("lcdkit_print_codes(lcd, LCDKIT_TEXT({rest}))");
    let good = [
        at("1, 15"),
        text(r#"PANEL, 13, "5" LCDKIT_CHAR(PANEL, 00B0) "C""#),
        text(r#"PANEL, 0, LCDKIT_CHAR(PANEL, 00A5) LCDKIT_CHAR(PANEL, 2192) "\"""#),
        text(r#"PANEL, 14, LCDKIT_CHAR(PANEL, 30AC)"#),
        "static lcdkit_clock c = LCDKIT_CLOCK(lcdkit_sim_now_us, 1); (void)c".into(),
        "static const lcdkit_glyph g[] = {LCDKIT_GLYPH_WITH(0x1E3F, 'm', 0x301, 2, 4, 26, 21, 21, 17, 17, 0)};
         static const lcdkit_glyph_set s[] = {LCDKIT_GLYPH_SET(g), LCDKIT_ALL_GLYPH_SETS}; (void)s"
            .into(),
    ];
    let mut bad = vec![
        (at("2, 0"), "this_row_is_off_the_screen"),
        (at("-1, 0"), "this_row_is_off_the_screen"),
        (at("0, 16"), "this_column_is_off_the_screen"),
        (at("0, 256"), "this_column_is_off_the_screen"),
        (at("n, 0"), ""),
        (text(r#"PANEL, 14, "abc""#), "this_text_runs_off_the_screen"),
        // A voiced katakana takes two cells.
        (text(r#"PANEL, 15, LCDKIT_CHAR(PANEL, 30AC)"#), "this_text_runs_off_the_screen"),
        (text(r#"PANEL, 0, "5°C""#), "write_what_is_not_ascii_with_LCDKIT_CHAR"),
        (text(r#"PANEL, 0, LCDKIT_CHAR(PANEL, 20AC)"#), "LCDKIT_ROM_A00_U20AC"),
        ("lcdkit_direct_clear(lcd)".into(), "lcdkit_direct"),
        (r#"lcdkit_printf(lcd, "%s", n)"#.into(), "format"),
    ];
    let project = Project::new();
    if !succeed(project.cc().arg("--version")).contains("clang") {
        let unshown = [r#"PANEL, 0, "a~""#, r#"PANEL, 0, "a\\b""#, r#"PANEL, 0, "a\nb""#];
        bad.extend(unshown.map(|rest| (text(rest), "ROM cannot show this text")));
    }
    for language in languages(&project) {
        assert_eq!(complaint(&project, language, &good.join(";\n")), None, "{language:?}");
        for (statement, cause) in &bad {
            let complaint = complaint(&project, language, statement).unwrap_or_default();
            let mut errors = complaint.lines().filter(|line| line.contains("error"));
            assert!(errors.any(|line| line.contains(cause)), "{statement}:\n{complaint}");
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn what_is_not_used_is_not_linked() {
    let project = Project::new();
    let main = project.write(
        "main.c",
        "#include \"lcdkit.h\"
         static lcdkit_lcd lcd[LCDKIT_STORAGE(JHD1804)];
         static lcdkit_port port = {.version = LCDKIT_PORT_VERSION, .bus = &lcdkit_bus_i2c};
         int main(void) { return lcdkit_init(lcd, sizeof lcd, LCDKIT_MODULE(JHD1804), &port); }\n",
    );
    let flags = ["-std=c99", "-O0", "-g0", "-Wl,--gc-sections", "-o", "program"];
    succeed(project.cc().args(flags).arg(main).arg(DIST.join("lib/liblcdkit.a")));
    let program = String::from_utf8_lossy(&fs::read(project.path("program")).unwrap()).into_owned();
    assert!(program.contains("lcdkit_module_jhd1804") && program.contains("lcdkit_bus_i2c"));
    let unused = ["jhb4004a", "glyphs_", "tables_", "adapter_", "limits_", "printf", "ERROR_"];
    let unused = [unused.as_slice(), &["wrapped", "carry_word", "graphics", "pin_cursor"]].concat();
    for name in unused.into_iter().chain(["Gpio", "backpack", "Unicode", "clock_code", "direct"]) {
        assert!(!program.contains(name), "{name} is linked");
    }
}

#[test]
fn an_unknown_target_is_named_and_nothing_is_written() {
    let project = Project::new();
    let mut dist = crate::cargo();
    dist.args(["xtask", "dist", "--target", "thumb", "--out"]).arg(project.path("dist"));
    let output = dist.output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("Rust has no target `thumb`"));
    assert!(!project.path("dist").exists());
}
