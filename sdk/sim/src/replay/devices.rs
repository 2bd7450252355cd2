//! Which of the devices on an I2C bus are character displays, by what is written to them.

use std::collections::BTreeMap;

use lcdkit::spec::{AdapterSpec, Chip};

use super::{LOOKAHEAD, Stimulus};

/// The bytes of DDRAM. A longer run of data that is no text is a picture.
const DDRAM: usize = 80;
/// How many stray strobes may come before a wake-up sequence.
const STRAYS: usize = 4;

/// An MCP23017's two ports in BANK 0. A transfer to the first goes on to the second.
pub(super) const PAIRED_PORTS: [u8; 2] = [0x12, 0x13];

type Held = Vec<(u64, Stimulus)>;

/// A device on the bus.
#[derive(Clone, Debug, Default)]
pub struct Device {
    /// Its 7-bit address.
    pub address: u8,
    /// It is a display behind the replay's adapter.
    pub backpack: bool,
    /// It is a display that speaks I2C itself.
    pub native: bool,
    /// The bytes of its first write transfers.
    pub transfers: Vec<Vec<u8>>,
    /// Each of those begins with a control byte, as for a module that speaks I2C itself.
    pub controlled: bool,
    /// It was sent the initialisation by instruction.
    woken: bool,
    graphic: bool,
    first_write_ns: Option<u64>,
    held: Held,
    /// Some of its traffic is not held.
    slid: bool,
}

#[derive(Debug, Default)]
pub(super) struct Devices {
    /// The address that is listened to.
    pub chosen: Option<u8>,
    /// The address to choose, whatever its traffic.
    pub given: Option<u8>,
    /// The address of a module that speaks I2C itself.
    pub own: Option<u8>,
    pub adapter: Option<AdapterSpec>,
    seen: BTreeMap<u8, Device>,
}

impl Devices {
    pub fn new(own: Option<u8>) -> Self {
        Self { own, ..Self::default() }
    }

    /// Takes what happened to a device that is not listened to. If that settles which one is the
    /// display, it gives what was held back of it.
    pub fn hold(&mut self, address: u8, at_ns: u64, stimulus: Stimulus) -> Held {
        let device = self.seen.entry(address).or_default();
        device.address = address;
        if let Stimulus::Write(_) = stimulus {
            device.first_write_ns.get_or_insert(at_ns);
        }
        device.held.push((at_ns, stimulus));
        if device.held.len() < LOOKAHEAD {
            return Vec::new();
        }
        device.examine(self.adapter.as_ref());
        let settles = self.chosen.is_none() && self.fits(&self.seen[&address]);
        let released = if settles { self.conclude() } else { Vec::new() };
        if let Some(device) = self.seen.get_mut(&address) {
            // Half stays, so that no wake-up sequence is cut in two.
            device.held.drain(..device.held.len() / 2);
            device.slid = true;
        }
        released
    }

    /// Examines every device and, unless one is chosen, chooses the display that was written to
    /// first. One that was woken comes before one that was not.
    pub fn conclude(&mut self) -> Held {
        self.seen.values_mut().for_each(|device| device.examine(self.adapter.as_ref()));
        if self.chosen.is_some() {
            return Vec::new();
        }
        let displays = self.seen.values().filter(|device| self.fits(device));
        let first = displays.min_by_key(|device| (!device.woken, device.first_write_ns));
        self.chosen = first.map(|device| device.address);
        let Some(device) = self.chosen.and_then(|address| self.seen.get_mut(&address)) else {
            return Vec::new();
        };
        device.slid = true;
        std::mem::take(&mut device.held)
    }

    fn fits(&self, device: &Device) -> bool {
        match (self.given, self.own) {
            (Some(given), _) => device.address == given,
            (None, Some(own)) => device.address == own && !device.graphic,
            (None, None) => device.backpack,
        }
    }

    pub fn written(&self) -> impl Iterator<Item = &Device> {
        self.seen.values().filter(|device| device.first_write_ns.is_some())
    }
}

impl Device {
    /// The bytes of its first transfers that would reach the outputs of this backpack.
    pub fn outputs(&self, adapter: &AdapterSpec) -> Vec<u8> {
        outputs(&self.transfers, adapter).copied().collect()
    }

    /// Judges what is held.
    fn examine(&mut self, adapter: Option<&AdapterSpec>) {
        let mut transfers = Vec::<Vec<u8>>::new();
        for (_, stimulus) in &self.held {
            match (stimulus, transfers.last_mut()) {
                (Stimulus::Address { .. }, _) => transfers.push(Vec::new()),
                (Stimulus::Write(byte), Some(transfer)) => transfer.push(*byte),
                _ => {}
            }
        }
        transfers.retain(|transfer| !transfer.is_empty());
        let controlled = transfers.iter().all(|transfer| transfer[0] & 0x3F == 0);
        if let Some(adapter) = adapter {
            let strobes = strobes(&transfers, adapter);
            self.woken |= wakes(&strobes, adapter);
            let likely = has_address(adapter, self.address) && !controlled;
            self.backpack |= self.woken || likely && tidy(&strobes);
        }
        let payload = payload(&transfers);
        self.graphic |= controlled && is_picture(&payload);
        if !self.slid {
            let sets_function = matches!(payload.first(), Some((false, 0x28..=0x3F)));
            let has_text = payload.iter().any(|&(data, byte)| data && byte.is_ascii_graphic());
            self.native = controlled && sets_function && has_text && !self.graphic;
            (self.transfers, self.controlled) = (transfers, controlled);
        }
    }
}

/// Whether a backpack's three jumpers can give it this address.
fn has_address(adapter: &AdapterSpec, address: u8) -> bool {
    let block = address & 0x78;
    block == adapter.i2c_address & 0x78
        || adapter.chip == Chip::Pcf8574 as u8 && matches!(block, 0x20 | 0x38)
}

/// The bytes that reach a backpack's outputs.
fn outputs<'a>(
    transfers: &'a [Vec<u8>],
    adapter: &'a AdapterSpec,
) -> impl Iterator<Item = &'a u8> + Clone {
    transfers.iter().flat_map(|transfer| match adapter.has_register {
        0 => &transfer[..],
        // The output latch follows the port's register.
        _ if transfer[0].wrapping_sub(adapter.register) <= 1 => &transfer[1..],
        _ if adapter.chip == Chip::Mcp23017 as u8 && PAIRED_PORTS.contains(&transfer[0]) => {
            let port = PAIRED_PORTS[usize::from(adapter.register >> 4 & 1)];
            let at = port.checked_sub(transfer[0]).map(|skipped| usize::from(skipped) + 1);
            at.and_then(|at| transfer.get(at..=at)).unwrap_or_default()
        }
        _ => &[],
    })
}

/// A backpack's other outputs just before and just after each fall of an enable.
fn strobes(transfers: &[Vec<u8>], adapter: &AdapterSpec) -> Vec<[u8; 2]> {
    let outputs = outputs(transfers, adapter);
    let enables = adapter.e1 | adapter.e2;
    let pairs = outputs.clone().zip(outputs.skip(1));
    // Where E2 shares its output with R/W, it may fall with more changes and be no strobe.
    let falls = |old: u8, new: u8| {
        old & !new & adapter.e1 != 0 || old & adapter.e2 != 0 && old ^ new == adapter.e2
    };
    let falls = pairs.filter(|&(&old, &new)| falls(old, new));
    falls.map(|(old, new)| [old & !enables, new & !enables]).collect()
}

/// Whether the strobes begin with the nibbles 3, 3, 3 and 2.
fn wakes(strobes: &[[u8; 2]], adapter: &AdapterSpec) -> bool {
    let [d4, d5, d6, d7] = adapter.data;
    let latched = |strobe: &[u8; 2]| strobe[0] & (adapter.rs | d4 | d5 | d6 | d7);
    let wake_up = [d4 | d5, d4 | d5, d4 | d5, d5];
    strobes.windows(4).take(STRAYS + 1).any(|four| four.iter().map(latched).eq(wake_up))
}

/// Whether nearly all strobes leave the other outputs alone as they end, and not all are alike.
fn tidy(strobes: &[[u8; 2]]) -> bool {
    let steady: Vec<_> = strobes.iter().filter(|strobe| strobe[0] == strobe[1]).collect();
    steady.len() * 4 >= strobes.len() * 3 && steady.windows(2).any(|pair| pair[0] != pair[1])
}

/// The bytes that control bytes announce, and whether each is data.
fn payload(transfers: &[Vec<u8>]) -> Vec<(bool, u8)> {
    let mut payload = Vec::new();
    for transfer in transfers {
        let mut bytes = transfer.iter();
        while let Some(control) = bytes.next() {
            let count = if control & 0x80 == 0 { usize::MAX } else { 1 };
            payload.extend(bytes.by_ref().take(count).map(|&byte| (control & 0x40 != 0, byte)));
        }
    }
    payload
}

/// Graphic displays share the control bytes and the addresses of character displays.
fn is_picture(payload: &[(bool, u8)]) -> bool {
    payload.split(|&(data, _)| !data).any(|run| {
        let text = run.iter().filter(|(_, byte)| matches!(byte, b' '..=b'~' | 0xA0..=0xDF)).count();
        run.len() > DDRAM && text * 2 < run.len()
    })
}
