//! The collector on its own. The back end's tests cover frames and constants.

use fastrand::Rng;

use super::*;
use crate::natural::Natural;

pub fn heap() -> Heap {
    let registers = vec![0u64; 16].leak();
    let mut root_map = Vec::new();
    RootMap { sites: vec![], nodes: vec![Default::default()] }.encode(&mut root_map);
    let registers = Slot(registers.as_mut_ptr() as usize);
    Heap::new(Mutator { registers, constants: Slot(0), code: &[], root_map: root_map.leak() }, true)
}

fn number(number: u64) -> Value {
    Value::small(number).unwrap()
}

/// Holds a new object whose fields are the held values at these places.
fn hold_object(heap: &mut Heap, kind: Kind, fields: &[usize]) {
    let object = heap.allocate(Header::new(kind, 0, fields.len()), fields.len());
    fields.iter().enumerate().for_each(|(index, &place)| object.field(index).set(heap.held[place]));
    let is_thunk = matches!(kind, Kind::Evaluated | Kind::Alias | Kind::Running);
    heap.held.push(object.with_tag(if is_thunk { Value::THUNK_TAG } else { Value::OBJECT_TAG }));
}

fn held_object(heap: &Heap, place: usize) -> Object {
    Object::of(heap.held[place]).unwrap()
}

/// Depends on everything that a value reaches within some levels.
fn digest(value: Value, levels: u32) -> u64 {
    let mix = |digest: u64, part: u64| digest.wrapping_mul(31).wrapping_add(part);
    match Object::of(value) {
        None => value.0,
        Some(big) if big.is(Kind::Big) => big.limbs().iter().copied().fold(1, mix),
        Some(_) if levels == 0 => 2,
        Some(object) => {
            let fields = (0..object.header().size()).map(|index| object.field(index).get());
            fields.map(|field| digest(field, levels - 1)).fold(3, mix)
        }
    }
}

#[test]
fn a_random_graph_keeps_its_contents() {
    let (mut heap, mut random) = (heap(), Rng::with_seed(1));
    heap.held.extend((0..50).map(number));
    let mut digests: Vec<u64> = heap.held.iter().map(|&value| digest(value, 3)).collect();
    for _ in 0..20_000 {
        if random.u8(..10) == 0 {
            let big = Natural::parse(&"7".repeat(random.usize(1..400))).unwrap().store(&mut heap);
            heap.held.push(big);
        } else {
            let fields: Vec<usize> = (0..random.u8(1..8)).map(|_| random.usize(..50)).collect();
            hold_object(&mut heap, Kind::Constructor, &fields);
        }
        let replaced = random.usize(..50);
        assert_eq!(digest(heap.held.swap_remove(replaced), 3), digests[replaced]);
        digests[replaced] = digest(heap.held[replaced], 3);
    }
    assert!(heap.old.used() > 0);
}

#[test]
fn sharing_survives_and_garbage_does_not() {
    let mut heap = heap();
    heap.held.push(number(1));
    (0..100).for_each(|place| hold_object(&mut heap, Kind::Constructor, &[place, place]));
    heap.held = vec![heap.held[40]];
    heap.policy.note_major(0);
    (0..3).for_each(|_| heap.collect(0));
    assert_eq!(heap.old.used() + heap.young.aged.used(), 40 * 3 * WORD);
}

#[test]
fn thunks_that_have_run_are_skipped() {
    let mut heap = heap();
    heap.held.push(number(5));
    hold_object(&mut heap, Kind::Constructor, &[0]);
    hold_object(&mut heap, Kind::Evaluated, &[1]);
    hold_object(&mut heap, Kind::Alias, &[2]);
    hold_object(&mut heap, Kind::Recalled, &[3]);
    heap.collect(0);
    assert_eq!(
        [heap.held[2], heap.held[3], held_object(&heap, 4).field(0).get()],
        [heap.held[1]; 3]
    );
    assert!(held_object(&heap, 4).is(Kind::Recalled));
}

#[test]
fn an_object_is_old_after_its_second_collection() {
    let mut heap = heap();
    heap.held.push(number(0));
    hold_object(&mut heap, Kind::Running, &[0]);
    let is_old = [(); 2].map(|()| {
        heap.collect(0);
        held_object(&heap, 1).header().0 & Header::OLD != 0
    });
    assert_eq!(is_old, [false, true]);
    assert!(heap.held[1].is_thunk());
}

#[test]
fn a_remembered_field_follows_its_object_through_ageing() {
    let mut heap = heap();
    heap.held.push(number(9));
    hold_object(&mut heap, Kind::Constructor, &[0]);
    (0..2).for_each(|_| heap.collect(0));
    hold_object(&mut heap, Kind::Constructor, &[0, 0]);
    let field = held_object(&heap, 1).field(0);
    field.set(heap.held[2]);
    heap.remember(field);
    let before = digest(heap.held[1], 2);
    heap.collect(0);
    heap.pop();
    for _ in 0..3 {
        heap.collect(0);
        assert_eq!(digest(heap.held[1], 2), before);
    }
}

#[test]
fn stress_poisons_what_is_left_behind() {
    let mut heap = heap();
    heap.held.push(number(9));
    hold_object(&mut heap, Kind::Constructor, &[0]);
    let stale = held_object(&heap, 1);
    heap.collect(0);
    assert_eq!(stale.field(0).get(), young::POISON);
}
