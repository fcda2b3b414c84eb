//! A succinct structure from this crate alone: a chess record that gives any move in constant time.
//!
//! A move is one of a few kinds, each with its own fields. As a tag and a union that takes 14 bits.
//! Here the fields are concatenated, the kind is fused in, and the moves are concatenated, so that
//! a record takes lg(the number of possible moves) = 12.04 bits a move.

use spillover::{BitPos, BitVec, Bits, ConcatTable, FracString, FusionTable, Kappa};
use spillover::{Length, StringError, View};

/// Fine enough that the roundings of a thousand moves lose less than a bit.
const KAPPA: Kappa = Kappa::new(24).unwrap();

/// The range of each field, for each kind of move.
const KINDS: [&[u128]; 4] = [
    &[64, 64],  // from one square to another
    &[8, 3, 4], // a promotion: the file, the direction and the new piece
    &[2],       // castling, on either side
    &[8, 2],    // a capture en passant: the file and the direction
];

#[derive(Debug, PartialEq)]
struct Move {
    kind: usize,
    fields: Vec<u128>,
}

/// The tables. They depend on the number of moves but not on the moves, so records can share them.
struct Schema {
    fields: Vec<ConcatTable>,
    kind: FusionTable,
    moves: ConcatTable,
}

fn field_lengths(kind: usize) -> impl Iterator<Item = Length> {
    KINDS[kind].iter().map(|&range| KAPPA.length_for(range))
}

impl Schema {
    fn new(moves: usize) -> Result<Self, StringError> {
        let fields = (0..KINDS.len()).map(|kind| ConcatTable::new(field_lengths(kind), KAPPA));
        let fields = fields.collect::<Result<Vec<_>, _>>()?;
        let kind = FusionTable::new(fields.iter().map(ConcatTable::length), KAPPA)?;
        let moves = ConcatTable::new(vec![kind.length(); moves], KAPPA)?;
        Ok(Self { fields, kind, moves })
    }

    fn encode_move(&self, Move { kind, fields }: &Move) -> Result<FracString, StringError> {
        let field = |(&value, &range)| FracString::from_number(value, range, KAPPA);
        let fields = fields.iter().zip(KINDS[*kind]).map(field).collect::<Result<Vec<_>, _>>()?;
        self.kind.encode(*kind as u64, &self.fields[*kind].encode(&fields)?)
    }

    fn encode(&self, moves: &[Move]) -> Result<Vec<u8>, StringError> {
        let moves = moves.iter().map(|each| self.encode_move(each));
        let mut out = BitVec::new();
        self.moves.encode(&moves.collect::<Result<Vec<_>, _>>()?)?.write(&mut out);
        Ok(out.into_bytes())
    }

    /// Move number `index`, read in place: each step turns a view into a smaller one.
    fn get(&self, record: &[u8], index: u64) -> Option<Move> {
        let bits = Bits::new(record);
        let whole = View::open(bits, BitPos(0), self.moves.length());
        let (kind, view) = self.kind.decode(bits, self.moves.decode(bits, whole, index)?)?;
        let kind = kind as usize;
        let field =
            |(at, length)| Some(self.fields[kind].decode(bits, view, at)?.number(bits, length));
        Some(Move {
            kind,
            fields: (0..).zip(field_lengths(kind)).map(field).collect::<Option<_>>()?,
        })
    }
}

fn main() -> Result<(), StringError> {
    let some_move = |index: u128| {
        let kind = (index * index % 13 % 4) as usize;
        Move {
            kind,
            fields: KINDS[kind].iter().map(|range| index * 2477 / range % range).collect(),
        }
    };
    let moves: Vec<Move> = (0..1000).map(some_move).collect();
    let schema = Schema::new(moves.len())?;
    let record = schema.encode(&moves)?;
    for (index, expected) in (0..).zip(&moves) {
        assert_eq!(schema.get(&record, index).as_ref(), Some(expected));
    }

    let possible: u128 = KINDS.iter().map(|ranges| ranges.iter().product::<u128>()).sum();
    let optimum = moves.len() as f64 * (possible as f64).log2();
    let bits = schema.moves.length().whole_bits();
    assert!((bits as f64) < optimum + 2.0);
    println!("{} moves in {bits} bits; the optimum is {optimum:.1}", moves.len());
    println!("move 500 is {:?}", schema.get(&record, 500));
    Ok(())
}

#[test]
fn the_record_gives_back_every_move() {
    main().unwrap();
}
