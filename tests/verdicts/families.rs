//! Programs that are too large for a translation that copies loops, or a prover that lists states.

use crate::support::binary::Saved;
use crate::support::families::{nest, ring, ring_busy, ring_lost, updates};

#[test]
fn a_ring_of_fifty_is_constructive() -> Result<(), String> {
    Saved::new(&ring(50))?.check()?.with_verdict("constructive").map(drop)
}

#[test]
fn a_ring_with_twenty_clients_is_constructive() -> Result<(), String> {
    Saved::new(&ring_busy(20))?.check()?.with_verdict("constructive").map(drop)
}

#[test]
fn twenty_nested_reincarnations_are_accepted() -> Result<(), String> {
    Saved::new(&nest(20))?.check()?.with_verdict("accepted").map(drop)
}

#[test]
fn a_ring_fails_the_instant_after_it_loses_its_token() {
    let report = Saved::new(&ring_lost(20)).unwrap().check().unwrap();
    let witness = report.failing_in(Some(21)).unwrap();
    assert!(witness[19].contains(&"Request19".to_owned()), "{witness:?}");
    assert!(witness[20].is_empty(), "any request cuts the cycle: {witness:?}");
}

#[test]
fn each_update_is_an_error_of_its_own() {
    let report = Saved::new(&updates(20)).unwrap().check().unwrap();
    assert_eq!(report.failing_in(Some(1)).unwrap(), [["Go"]]);
    assert_eq!(report.errors().count(), 20);
}
