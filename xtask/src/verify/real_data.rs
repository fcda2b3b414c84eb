//! Real files against the same bounds. A file does not carry its universe, so a set is tried in the
//! smallest one and in the next power of two.

use super::instances::Instance;
use super::report::{Outcome, Report};
use super::{maps, reads, sequences, sets};
use anyhow::{Result, ensure};
use benches::data::{self, Pairs};
use benches::interpolative;
use std::collections::BTreeSet;
use std::path::Path;
use succinct_dict::{Set, Stored};

pub struct Files {
    sets: Vec<(String, Vec<u64>)>,
    maps: Vec<(String, Pairs)>,
    sequences: Vec<(String, Vec<u8>)>,
}

impl Files {
    pub fn read(directory: &Path) -> Result<Self> {
        let sets = [data::sets(directory)?, data::bitmaps(directory)?].concat();
        let (maps, sequences) = (data::maps(directory)?, data::sequences(directory)?);
        ensure!(
            sets.len() + maps.len() + sequences.len() > 0,
            "{} has no data files",
            directory.display()
        );
        Ok(Self { sets, maps, sequences })
    }

    pub fn rows(self, report: &mut Report) {
        for (name, keys) in &self.sets {
            let smallest = least_range(keys);
            for universe in BTreeSet::from([smallest, smallest.next_power_of_two()]) {
                sets::layout_rows(report, &Instance::new(name, universe, || keys.clone()));
            }
            reads::row(report, &Instance::new(name, smallest, || keys.clone()));
            report.row("blocked against Roaring", name, || against_roaring(keys));
            report.row("blocked against interpolative", name, || against_interpolative(keys));
        }
        for (name, (keys, values)) in &self.maps {
            let (instance, range) =
                (Instance::new(name, least_range(keys), || keys.clone()), least_range(values));
            for layout in sets::LAYOUTS {
                let check = || maps::against_optimum(layout, &instance, values, range);
                report.row(&format!("thm_main_informal {layout}"), &instance.name, check);
            }
            report.row("map at its entropy", &instance.name, || {
                maps::against_entropy(&instance, values, range)
            });
        }
        for (name, symbols) in self.sequences {
            sequences::layout_rows(report, &name, || symbols);
        }
    }
}

fn least_range(numbers: &[u64]) -> u128 {
    numbers.iter().max().map_or(0, |&largest| u128::from(largest) + 1)
}

/// Roaring's portable form, with runs, stands in the optimum's place.
fn against_roaring(keys: &[u64]) -> Result<Outcome> {
    let size = 8 * Set::builder().build_sorted(keys)?.file_len();
    Ok(Outcome::of_size(size as f64, 8.0 * data::roaring_bytes(keys)? as f64, 1024.0))
}

/// As does the interpolative code.
fn against_interpolative(keys: &[u64]) -> Result<Outcome> {
    let set = Set::builder().build_sorted(keys)?;
    let code = interpolative::bits(keys, 0..set.universe());
    Ok(Outcome::of_size(8.0 * set.file_len() as f64, code, interpolative::allowance(keys.len())))
}
