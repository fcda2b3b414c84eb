//! The only changes that are made to the released tests and examples.
//!
//! A change needs one of four reasons, and `why` starts with it:
//!
//! - *hidden item*: the code uses what the release hid from its docs, which is no promise;
//! - *encoder's choice*: it pins which of several valid encodings is written;
//! - *corrected result*: it expects an answer that was wrong;
//! - *added remark*: it pins all of standard error, where notes for people may be added.
//!
//! Any other failure is a broken promise, to be mended in today's crates.

use anyhow::{Result, ensure};
use std::fmt;

pub const ALL: &[Exception] = &[
    Exception {
        path: "crates/sdict/tests/it/main.rs",
        edits: &[Edit::Replace("mod reader;", READER_WITHOUT_TESTS)],
        why: "hidden item: the library of sdict, which `mod reader` tests",
    },
    Exception {
        path: "crates/sdict/tests/it/fuzz/mod.rs",
        edits: &[Edit::LeaveOut("mod reader"), Edit::LeaveOut("fn reader")],
        why: "hidden item: the library of sdict",
    },
    Exception {
        path: "crates/sdict/tests/it/commands/formats.rs",
        edits: &[Edit::Replace(r#"&["--format u32"]"#, "&[format]")],
        why: "corrected result: --format u32 was advised for an array of u64",
    },
    Exception {
        path: "crates/sdict/tests/it/commands/sets.rs",
        edits: &[Edit::Replace("        outcome.errors,\n", ONLY_SKIPPED_NOTES)],
        why: "added remark: build shows its first row, and ends with its size in words",
    },
    Exception {
        path: "crates/two-sided-hash/tests/it/oracle.rs",
        edits: &[Edit::Replace("two_sided_hash::Side", "trie_rank::Side")],
        why: "hidden item: the re-export of Side",
    },
    Exception {
        path: "crates/two-sided-hash/tests/it/damage.rs",
        edits: &[Edit::Replace("Set, Side};", "Set}; use trie_rank::Side;")],
        why: "hidden item: the re-export of Side",
    },
    Exception {
        path: "crates/two-sided-hash/tests/it/las_vegas/damage.rs",
        edits: &[Edit::Replace(
            "hash_intervals(bits, x / 2..x)",
            "hash_union(bits, trie_rank::Side::Keys, &[x / 2..x])",
        )],
        why: "hidden item: EmbeddedSet::hash_intervals, for which there is hash_union",
    },
    Exception {
        path: "crates/two-sided-hash/tests/it/las_vegas/numbering.rs",
        edits: &[
            Edit::Replace(
                "inner.hash_intervals(bits, start..end)",
                "|side| inner.hash_union(bits, side, &[start..end])",
            ),
            Edit::Replace("image.keys", "image(trie_rank::Side::Keys)"),
            Edit::Replace("image.non_keys", "image(trie_rank::Side::NonKeys)"),
        ],
        why: "hidden item: EmbeddedSet::hash_intervals, for which there is hash_union",
    },
    Exception {
        path: "crates/two-sided-hash/tests/it/las_vegas/routes.rs",
        edits: &[
            Edit::Replace("{EmbeddedSet, ", "{"),
            Edit::LeaveOut("fn when_no_attempt_fits_the_last_resort_is_one_tree"),
            Edit::LeaveOut("fn an_embedded_set_wastes_little_with_any_seed"),
        ],
        why: "hidden item: EmbeddedSet",
    },
    Exception {
        path: "crates/two-sided-hash/tests/it/las_vegas/routes.rs",
        edits: &[
            Edit::LeaveOut("fn one_many_and_only_bad_pairs"),
            Edit::LeaveOut("fn an_overfull_pair_is_hashed"),
        ],
        why: "encoder's choice: bad pairs, where the savings pay for one blocked region",
    },
    Exception {
        path: "crates/two-sided-hash/tests/it/las_vegas.rs",
        edits: &[Edit::Replace(
            "set.encodings().unwrap() == encodings",
            r#"encodings.iter().all(|it| *it == "bad pair tree" || set.encodings().unwrap().contains(it))"#,
        )],
        why: "encoder's choice: a bad pair as a tree, where the savings pay for a region",
    },
    Exception {
        path: "crates/two-sided-hash/src/las_vegas/stats.rs",
        edits: &[
            Edit::Replace("Route::GoodPairs", "Route::Blocked"),
            Edit::Replace("stats.fast_path_share", "stats.blocked_share"),
        ],
        why: "encoder's choice: pairs for evenly spaced keys, whose savings pay for one region",
    },
    Exception {
        path: "crates/two-sided-hash/tests/it/blocked.rs",
        edits: &[Edit::Replace("assert_eq!(set.encodings().unwrap(), forms);", "let _ = forms;")],
        why: "encoder's choice: cells for uniform keys, which take buckets",
    },
    Exception {
        path: "crates/succinct-dict/tests/it/file.rs",
        edits: &[
            Edit::Replace(r"SDC\x01\x10", r"SDC\x02\x10"),
            Edit::Replace("(1, Kind::Set(", "(2, Kind::Set("),
            Edit::Replace("changed(4, 2)", "changed(4, 3)"),
            Edit::Replace("version 2, and", "version 3, and"),
            Edit::Replace("up to version 1", "up to version 2"),
        ],
        why: "encoder's choice: the format version that is written, and so the first unknown one",
    },
    Exception {
        path: "crates/sdict/tests/it/commands/failures.rs",
        edits: &[Edit::Replace(r"SDC\x02", r"SDC\x03"), Edit::Replace("version 2", "version 3")],
        why: "encoder's choice: the first unknown format version",
    },
    Exception {
        path: "crates/entropy-seq/tests/it/sizes.rs",
        edits: &[Edit::LeaveOut("fn nodes_near_half_full_are_plain_bits")],
        why: "encoder's choice: a tree, where an array is smaller",
    },
];

/// The one helper of that module that the tests of the command line use.
const READER_WITHOUT_TESTS: &str = "mod reader {
    pub fn gzip(bytes: &[u8]) -> Vec<u8> {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
        std::io::Write::write_all(&mut encoder, bytes).unwrap();
        encoder.finish().unwrap()
    }
}";

const ONLY_SKIPPED_NOTES: &str =
    r#"lines(outcome.errors.lines().filter(|line| line.starts_with("note: skipped"))),"#;

pub struct Exception {
    /// A file of the release.
    pub path: &'static str,
    edits: &'static [Edit],
    why: &'static str,
}

/// The text that an edit looks for must occur exactly once in its file.
enum Edit {
    /// Does not compile the module or test that starts with this text.
    LeaveOut(&'static str),
    /// Replaces the first text by the second.
    Replace(&'static str, &'static str),
}

impl Exception {
    pub fn apply(&self, mut code: String) -> Result<String> {
        for edit in self.edits {
            let (old, new) = match *edit {
                Edit::LeaveOut(item) => (item, format!("#[cfg(false)] {item}")),
                Edit::Replace(old, new) => (old, new.to_owned()),
            };
            let count = code.matches(old).count();
            ensure!(count == 1, "{old:?} occurs {count} times in the released {}", self.path);
            code = code.replace(old, &new);
        }
        Ok(code)
    }
}

impl fmt::Display for Exception {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} ({})", self.path, self.why)
    }
}
