//! Seeded damage to files, for the tests that look for panics in readers.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

const SPLINTERS: [&[u8]; 16] = [
    b"\"",
    b",",
    b";",
    b"\n",
    b"=",
    b"[",
    b"]",
    b"<",
    b">",
    b"-",
    b".",
    b"\0",
    b"1e308",
    b"nan",
    b"\xc5\x99",
    b"\xff\xff\xff\xff\x7f",
];

/// Copies with a few bytes changed, added, repeated or lost. `PLOWPLAN_DAMAGE` sets another count.
pub fn damaged_copies(original: &[u8], count: u64) -> impl Iterator<Item = Vec<u8>> {
    let count = std::env::var("PLOWPLAN_DAMAGE").ok().and_then(|more| more.parse().ok()).unwrap_or(count);
    (0..count).map(|seed| {
        let (mut random, mut copy) = (Pcg32::seed_from_u64(seed), original.to_vec());
        for _ in 0..random.random_range(1..=3) {
            let start = random.random_range(0..=copy.len());
            let end = (start + random.random_range(0..12)).min(copy.len());
            match random.random_range(0..9) {
                0 => copy.truncate(start),
                1 | 2 => _ = copy.drain(start..end),
                3 => _ = copy.splice(start..start, copy[start..end].to_vec()),
                4 | 5 => _ = copy.splice(start..start, SPLINTERS[random.random_range(0..SPLINTERS.len())].to_vec()),
                _ if start < end => copy[start] = random.random(),
                _ => {}
            }
        }
        copy
    })
}
