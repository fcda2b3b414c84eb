//! What building and combining do at the ends of their range.

use any_dict::{
    Column, DictionaryFile, Encoded, Encoder, Error, Interrupt, Item, Items, Kind, Operation,
    Options,
};
use key_forms::{Key, KeyForm};

fn set_of(items: &[Item]) -> DictionaryFile {
    let items = Items::Any(items);
    let column = Column { form: items.integer_form(false).unwrap(), items };
    column.to_set(None, Options::default(), &Interrupt::default()).unwrap()
}

#[test]
fn sets_that_cannot_be_united_are_still_compared() {
    let huge = set_of(&[Item::Integer(7), Item::Key(Key::Number(u128::MAX))]);
    for (second, disjoint) in [(7, false), (8, true)] {
        let signed = set_of(&[Item::Integer(-1), Item::Integer(second)]);
        for sets in [[&huge, &signed], [&signed, &huge]] {
            assert_eq!(Operation::Intersection.is_empty(sets).unwrap(), disjoint);
            assert!(!Operation::Difference.is_empty(sets).unwrap());
            let union = Operation::Union.combine(&sets, None, Options::default());
            assert!(matches!(union, Err(Error::TooLargeForSigned)));
        }
    }
}

#[test]
fn only_sets_are_combined() {
    let sequence = Options::default().sequence([3, 1]).and_then(Encoded::open).unwrap();
    let union = Operation::Union.combine(&[&set_of(&[]), &sequence], None, Options::default());
    assert!(matches!(union, Err(Error::NotASet(1, Kind::Sequence))));
}

#[test]
fn runs_are_neither_cut_to_64_bits_nor_listed_for_ever() {
    let up_to = |largest| {
        Encoder::fitting(Options::default(), KeyForm::Decimal, None, Some(&Key::Number(largest)))
    };
    let cut = up_to(9).set_of_runs([(0, 1), (3, (1 << 64) + 5)]);
    assert!(matches!(cut, Err(Error::OutsideUniverse(1))));
    assert!(matches!(up_to(1 << 90).set_of_runs([(0, 1 << 80)]), Err(Error::LongWideRuns(_))));
}

#[test]
fn results_can_go_to_other_threads() {
    fn shared<T: Send + Sync>() {}
    shared::<(DictionaryFile, Encoded, Encoder<'_>, Error, Column<'_>)>();
}
