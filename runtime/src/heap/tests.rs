//! The collector on its own. The back end's tests cover frames and constants.

use fastrand::Rng;

use super::object::Object;
use super::*;
use crate::natural::Natural;

fn heap_with(is_stressed: bool) -> Heap {
    let mut root_map = Vec::new();
    RootMap { sites: vec![], nodes: vec![Default::default()] }.encode(&mut root_map);
    let mutator = Mutator {
        registers: Box::leak(Box::default()),
        scratch: vec![Cell::new(Value::ZERO); 8].leak(),
        constants: &[],
        code: &[],
        root_map: root_map.leak(),
    };
    // SAFETY: the tests hold only what they have allocated.
    unsafe { Heap::new(mutator, is_stressed) }
}

pub fn heap() -> Heap {
    heap_with(true)
}

fn number(number: u64) -> Value {
    Value::small(number).unwrap()
}

/// Holds a new object whose fields are the held values at these places. Without a kind, it is a cell.
fn hold(heap: &mut Heap, tag: u64, kind: Option<Kind>, fields: &[usize]) {
    let header = kind.map(|kind| Header::new(kind, 0, fields.len()));
    let value = heap.allocate(tag, header, |heap, index| heap.held[fields[index]]);
    heap.held.push(value);
}

fn hold_object(heap: &mut Heap, kind: Kind, fields: &[usize]) {
    let is_thunk = matches!(kind, Kind::Evaluated | Kind::Alias | Kind::Running);
    hold(heap, if is_thunk { Value::THUNK_TAG } else { Value::OBJECT_TAG }, Some(kind), fields);
}

fn object_of(value: Value) -> Option<Object<'static>> {
    // SAFETY: the tests ask about values that are held, or that those lead to.
    unsafe { Object::of(value) }
}

fn held_object(heap: &Heap, place: usize) -> Object<'static> {
    object_of(heap.held[place]).unwrap()
}

/// Depends on everything that a value reaches within some levels.
fn digest(value: Value, levels: u32) -> u64 {
    let mix = |digest: u64, part: u64| digest.wrapping_mul(31).wrapping_add(part);
    match object_of(value) {
        None => value.0,
        Some(big) if big.is(Kind::Big) => big.limbs().iter().copied().fold(1, mix),
        Some(_) if levels == 0 => 2,
        Some(object) => {
            object.fields.iter().map(|field| digest(field.get(), levels - 1)).fold(value.tag(), mix)
        }
    }
}

#[test]
fn a_random_graph_keeps_its_contents() {
    let (mut heap, mut random) = (heap(), Rng::with_seed(1));
    heap.held.extend((0..50).map(number));
    let mut digests: Vec<u64> = heap.held.iter().map(|&value| digest(value, 3)).collect();
    for _ in 0..20_000 {
        let tag = Value::CONSTRUCTOR_TAGS[random.usize(..5)];
        let fields: Vec<usize> = (0..8).map(|_| random.usize(..50)).collect();
        match random.u8(..10) {
            0 => {
                let big =
                    Natural::parse(&"7".repeat(random.usize(1..400))).unwrap().store(&mut heap);
                heap.held.push(big);
            }
            // These two look like pointers into the heap, but for their tags.
            1 => heap.held.push(Value(heap.pointer() as u64 - 16)),
            2 => {
                heap.held.push(Value((heap.pointer() as u64 - 16) & !0xff | Value::PACKED_MARKS[0]))
            }
            3..7 => hold(&mut heap, tag, None, &fields),
            _ => hold(&mut heap, tag, Some(Kind::Constructor), &fields[random.usize(..8)..]),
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
    (0..100).for_each(|place| hold(&mut heap, Value::CONSTRUCTOR_TAGS[0], None, &[place, place]));
    heap.held = vec![heap.held[40]];
    heap.policy.note_major(0, 0);
    (0..3).for_each(|_| heap.collect(0));
    assert_eq!(heap.old.used() + heap.young.aged.used(), 40 * 2 * WORD);
}

#[test]
fn thunks_that_have_run_are_skipped() {
    let mut heap = heap();
    heap.held.push(number(5));
    hold_object(&mut heap, Kind::Constructor, &[0]);
    hold_object(&mut heap, Kind::Evaluated, &[1]);
    hold_object(&mut heap, Kind::Alias, &[2]);
    hold(&mut heap, Value::OBJECT_TAG, Some(Kind::Evaluated), &[3]);
    heap.collect(0);
    assert_eq!(
        [heap.held[2], heap.held[3], held_object(&heap, 4).fields[0].get()],
        [heap.held[1]; 3]
    );
    assert!(held_object(&heap, 4).is(Kind::Evaluated));
}

#[test]
fn an_object_is_old_after_its_second_collection() {
    let mut heap = heap();
    heap.held.push(number(0));
    hold_object(&mut heap, Kind::Running, &[0]);
    let is_old = [(); 2].map(|()| {
        heap.collect(0);
        assert!(heap.held[1].address() > heap.pointer(), "the write barrier must see it");
        !heap.young.addresses().contains(&heap.held[1].address())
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
    let field = &held_object(&heap, 1).fields[0];
    field.set(heap.held[2]);
    for _ in 0..2 {
        // SAFETY: it is a field.
        unsafe { heap.remember(field.as_ptr() as usize) };
    }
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
    assert_eq!(stale.fields[0].get(), young::POISON);
}

#[test]
fn lists_that_grew_side_by_side_come_out_one_after_the_other() {
    let mut heap = heap_with(false);
    heap.held.extend([number(0); 3]);
    for place in (0..3).cycle().take(3000) {
        hold(&mut heap, Value::CONSTRUCTOR_TAGS[0], None, &[place, place]);
        heap.held.swap_remove(place);
    }
    (0..2).for_each(|_| heap.collect(0));
    for &list in &heap.held {
        let cells = core::iter::successors(Some(list), |&it| Some(object_of(it)?.fields[1].get()));
        assert!(cells.take(1000).zip(0..).all(|(cell, index)| cell.0 == list.0 + 16 * index));
    }
}

#[test]
fn major_collections_reuse_their_chunks_also_for_large_objects() {
    let mut heap = heap_with(false);
    let build = |heap: &mut Heap, limbs: usize| {
        heap.build_number(limbs, |room| {
            room.fill(limbs as u64);
            limbs
        })
    };
    heap.held.extend([number(0); 2]);
    for (round, limbs) in [300_000, 1000, 70_000].into_iter().cycle().take(90).enumerate() {
        heap.held[round % 2] = build(&mut heap, limbs);
        (0..2).for_each(|_| heap.collect(0));
        assert_eq!(held_object(&heap, round % 2).limbs(), vec![limbs as u64; limbs]);
    }
    assert!(heap.old.end() - heap.young.addresses().end <= 32 << 20);
}
