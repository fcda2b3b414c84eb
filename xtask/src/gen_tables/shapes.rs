//! The trie shapes of up to seven keys (`lem_small_set`), by the rules of docs/format/shape-nodes.md.

/// A shape tells the keys apart by at most their top four bits, which name their *cell*.
const DEPTH: u32 = 4;
const CELLS: u32 = 1 << DEPTH;

/// For each number of keys: the bits that its node saves, and the bits that a query peeks at. Each
/// pair has the least loss for the size of its tables, which together must stay under 100 KiB.
pub const SAVING_AND_PEEK: [(u32, u32); 8] =
    [(0, 0), (4, 0), (5, 0), (8, 3), (11, 4), (13, 6), (16, 5), (18, 6)];

/// The keys whose top `depth` bits are those of `cell`.
#[derive(Clone, Copy)]
struct Leaf {
    cell: u32,
    depth: u32,
    keys: u32,
}

impl Leaf {
    /// The shape tells each key's top bits, and each key after the first saves one more.
    fn saving(self) -> u32 {
        self.keys * self.depth + self.keys.saturating_sub(1)
    }

    fn middle(self) -> u32 {
        self.cell + (CELLS >> self.depth) / 2
    }
}

fn saving(leaves: &[Leaf]) -> u32 {
    leaves.iter().map(|leaf| leaf.saving()).sum()
}

/// How an encoder finds the shape of its keys.
enum Decision {
    Shape(Vec<Leaf>),
    /// By the keys before `middle`, of which there are at least `before`.
    Fork {
        middle: u32,
        before: u32,
        cases: Vec<Decision>,
    },
}

/// The rules for one number of keys.
#[derive(Clone, Copy)]
struct Rules {
    saving: u32,
    peek: u32,
}

impl Rules {
    /// The bits of a shape's code beyond the spill.
    fn code_bits(self, leaves: &[Leaf]) -> u32 {
        (saving(leaves) - self.saving).min(self.peek)
    }

    /// The entries of the lookup table that the shapes under `decision` take.
    fn entries(self, decision: &Decision) -> u32 {
        match decision {
            Decision::Shape(leaves) => 1 << (self.peek - self.code_bits(leaves)),
            Decision::Fork { cases, .. } => cases.iter().map(|case| self.entries(case)).sum(),
        }
    }

    fn grow(self, leaves: Vec<Leaf>) -> Decision {
        let must = saving(&leaves) < self.saving;
        let open = || (0..leaves.len()).filter(|&index| leaves[index].depth < DEPTH);
        let crowded = open()
            .filter(|&index| leaves[index].keys > 2)
            .min_by_key(|&index| u32::MAX - leaves[index].keys);
        let shallowest = open()
            .filter(|&index| must && leaves[index].keys > 0)
            .min_by_key(|&index| leaves[index].depth);
        let Some(index) = crowded.or(shallowest) else { return Decision::Shape(leaves) };
        if saving(&leaves) >= self.saving + self.peek {
            return Decision::Shape(leaves);
        }
        let leaf = leaves[index];
        let case = |left: u32| {
            let half = |cell, keys| Leaf { cell, depth: leaf.depth + 1, keys };
            let halves = [half(leaf.cell, left), half(leaf.middle(), leaf.keys - left)];
            self.grow([&leaves[..index], &halves, &leaves[index + 1..]].concat())
        };
        let before = leaves[..index].iter().map(|leaf| leaf.keys).sum();
        let cases = (0..=leaf.keys).map(case).collect();
        let (fork, shape) =
            (Decision::Fork { middle: leaf.middle(), before, cases }, Decision::Shape(leaves));
        if must || self.entries(&fork) < self.entries(&shape) { fork } else { shape }
    }
}

/// What the tables say of the node of some number of keys that ends a descent.
#[derive(Clone, Copy)]
pub struct EndRow {
    pub first_entry: u32,
    pub range: u32,
    pub saving: u32,
    pub peek: u32,
    pub first_decision: u32,
}

/// The tables of all shapes.
#[derive(Default)]
pub struct Shapes {
    pub rows: Vec<EndRow>,
    /// From a spill and the peeked bits to a shape.
    pub shape_of: Vec<u16>,
    /// For each shape and cell, its leaf.
    pub leaves: Vec<u16>,
    /// For each shape, the cells at which a leaf with keys begins.
    pub starts: Vec<u16>,
    /// A fork is its middle and its case for no keys before that. A shape is 0 and its first entry.
    pub decisions: Vec<[u16; 2]>,
}

impl Shapes {
    pub fn new() -> Self {
        let mut tables = Self::default();
        for (keys, (saving, peek)) in (0..).zip(SAVING_AND_PEEK) {
            tables.add(keys, Rules { saving, peek });
        }
        tables
    }

    fn add(&mut self, keys: u32, rules: Rules) {
        let root = rules.grow(vec![Leaf { cell: 0, depth: 0, keys }]);
        let (first_entry, first_decision) = (self.shape_of.len(), self.decisions.len());
        let (range, Rules { saving, peek }) =
            (rules.entries(&root).div_ceil(1 << rules.peek), rules);
        self.rows.push(EndRow {
            first_entry: first_entry as u32,
            range,
            saving,
            peek,
            first_decision: first_decision as u32,
        });

        let mut shapes = Vec::new();
        self.decisions.push([0; 2]);
        self.list(root, first_decision, &mut shapes);
        shapes.sort_by_key(|(_, leaves)| rules.code_bits(leaves));
        self.shape_of.resize(first_entry + (range << peek) as usize, self.starts.len() as u16);
        let mut next = 0u32;
        for (decision, leaves) in shapes {
            // A code's first bit is its highest, and a query reads the lowest first.
            let entries = 1 << (peek - rules.code_bits(&leaves));
            let entry = |number: u32| {
                number >> peek << peek | number.reverse_bits().unbounded_shr(u32::BITS - peek)
            };
            for number in next..next + entries {
                self.shape_of[first_entry + entry(number) as usize] = self.starts.len() as u16;
            }
            self.decisions[decision] = [0, entry(next) as u16];
            self.describe(&leaves, rules);
            next += entries;
        }
    }

    /// Writes the forks under `decision` from index `at`, and lists its shapes with their indices.
    fn list(&mut self, decision: Decision, at: usize, shapes: &mut Vec<(usize, Vec<Leaf>)>) {
        match decision {
            Decision::Shape(leaves) => shapes.push((at, leaves)),
            Decision::Fork { middle, before, cases } => {
                let first = self.decisions.len();
                self.decisions[at] = [middle as u16, (first - before as usize) as u16];
                self.decisions.resize(first + cases.len(), [0; 2]);
                (first..).zip(cases).for_each(|(at, case)| self.list(case, at, shapes));
            }
        }
    }

    /// A leaf's entry has its keys, its depth and the keys before it in three bits each, and then
    /// how far its bits lie from where those keys would end if they saved nothing.
    fn describe(&mut self, leaves: &[Leaf], rules: Rules) {
        let (mut before, mut starts) = (0, 0);
        let mut offset = (saving(leaves) - rules.saving) as i32;
        for leaf in leaves {
            let entry = offset << 9 | (before << 6 | leaf.depth << 3 | leaf.keys) as i32;
            let entry = i16::try_from(entry).expect("an offset fits seven bits").cast_unsigned();
            self.leaves.extend(std::iter::repeat_n(entry, (CELLS >> leaf.depth) as usize));
            starts |= u16::from(leaf.keys > 0) << leaf.cell;
            (before, offset) = (before + leaf.keys, offset - leaf.saving() as i32);
        }
        self.starts.push(starts);
    }
}
