//! Draws each layout on a simulated 20x4. Given a folder, it also writes each one's waveform there,
//! from which `cargo xtask pictures` makes the pictures of docs/text.md.

use std::{env, error::Error, fs::File, path::Path};

use lcdkit::bus::Width;
use lcdkit::modules::Generic20x4;
use lcdkit::{Align, Big, Lcd, glyphs};
use lcdkit_sim::Sim;

const HISTORY: [i32; 20] =
    [8, 12, 20, 33, 47, 62, 78, 91, 100, 94, 81, 66, 55, 50, 53, 61, 58, 44, 30, 19];

fn main() -> Result<(), Box<dyn Error>> {
    for name in ["words", "big-2", "big-4", "bars"] {
        let sim = Sim::new(Generic20x4);
        sim.record_waveform();
        let builder = Lcd::builder(Generic20x4, sim.parallel_bus(Width::Four), sim.delay());
        let mut lcd = builder.unicode(glyphs::ALL).init()?;
        match name {
            "words" => lcd.print_wrapped(
                "The pump is running today, and the tank is two-thirds full at 21.5\u{A0}°C.",
            ),
            "big-2" => {
                lcd.print_big("-17.5", Big::TwoRows).print("°C").at::<3, 0>().print("Freezer 2")
            }
            "big-4" => lcd.at::<0, 2>().print_big("09:48", Big::FourRows),
            _ => {
                lcd.print("Flow").print_field("19 l/s", 16, Align::Right);
                lcd.print_sparkline(&HISTORY, 100, 3)
            }
        };
        lcd.flush()?;
        sim.assert_no_violations();
        sim.screen().as_meant("").iter().for_each(|row| println!("│{}│", row.concat()));
        println!();
        if let Some(folder) = env::args_os().nth(1) {
            sim.waveform()
                .write_vcd(&mut File::create(Path::new(&folder).join(format!("{name}.vcd")))?)?;
        }
    }
    Ok(())
}
