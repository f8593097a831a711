//! The data of an object file: registers, constants, static objects and tables.

use std::mem::offset_of;

use cranelift_module::{DataDescription, DataId, FuncId, Linkage, Module};
use cranelift_object::ObjectModule;
use miniagdac_runtime::layout::{Array, Constant, Program, Registers, Value, WORD};
use miniagdac_runtime::tables::{RootMap, Wire};

use crate::Error;
use crate::analysis::statics::Word;
use crate::symbols::{Code, Data, Helper};
use crate::tables::Tables;
use crate::unit::Unit;

const CACHE_LINE: u64 = 64;

/// Bytes, some of which the linker fills with addresses.
#[derive(Default)]
struct Blob {
    bytes: Vec<u8>,
    code_addresses: Vec<(usize, u32)>,
    data_addresses: Vec<(usize, Data, usize)>,
}

impl Blob {
    fn zeros(size: usize) -> Blob {
        Blob { bytes: vec![0; size], ..Blob::default() }
    }

    fn of_words(words: &[Word]) -> Blob {
        let mut blob = Blob::zeros(words.len() * WORD);
        words.iter().enumerate().for_each(|(index, &word)| blob.set(index * WORD, word));
        blob
    }

    fn set(&mut self, offset: usize, word: Word) {
        match word {
            Word::Plain(word) => self.bytes[offset..][..WORD].copy_from_slice(&word.to_le_bytes()),
            Word::Address(target) => self.data_addresses.push((offset, Data::Statics, target)),
            Word::Code(number) => self.code_addresses.push((offset, number)),
        }
    }

    fn set_array(&mut self, offset: usize, data: Data, start: usize, length: usize) {
        self.data_addresses.push((offset + offset_of!(Array<u8>, start), data, start));
        self.set(offset + offset_of!(Array<u8>, length), Word::Plain(length as u64));
    }

    /// Appends a table to the program's record, and points the array at `offset` to it.
    fn append_table(&mut self, offset: usize, table: &impl Wire) {
        let start = self.bytes.len();
        table.encode(&mut self.bytes);
        self.set_array(offset, Data::Program, start, self.bytes.len() - start);
    }

    fn describe(self, module: &ObjectModule) -> DataDescription {
        let mut description = DataDescription::new();
        description.define(self.bytes.into());
        description.set_align(CACHE_LINE);
        for (offset, number) in self.code_addresses {
            let code = module.declare_func_in_data(FuncId::from_u32(number), &mut description);
            description.write_function_addr(offset as u32, code);
        }
        for (offset, data, addend) in self.data_addresses {
            let data = module.declare_data_in_data(DataId::from_u32(data as u32), &mut description);
            description.write_data_addr(offset as u32, data, addend as i64);
        }
        description
    }
}

pub fn define(module: &mut ObjectModule, unit: &mut Unit, roots: &RootMap) -> Result<(), Error> {
    let registers = Blob::zeros(size_of::<Registers>() + unit.tables.scratch_words * WORD);
    // In the order of `Data`.
    let all = [
        ("miniagda_registers", true, registers),
        ("miniagda_constants", true, constants(unit.tables.graph.constant_count as usize)),
        ("miniagda_statics", false, Blob::of_words(&unit.tables.statics.words)),
        ("miniagda_program", false, program(unit, roots)),
    ];
    for (name, is_writable, blob) in all {
        let id = module.declare_data(name, Linkage::Local, is_writable, false);
        let description = blob.describe(module);
        module.define_data(id.map_err(Error::internal)?, &description).map_err(Error::internal)?;
    }
    Ok(())
}

fn constants(count: usize) -> Blob {
    let mut blob = Blob::zeros(count * size_of::<Constant>());
    for cell in (0..count).map(|index| index * size_of::<Constant>()) {
        blob.set(cell + offset_of!(Constant, value), Word::Plain(Value::ABSENT.0));
    }
    blob
}

/// The record, followed by the addresses of the code and by the tables.
fn program(unit: &mut Unit, roots: &RootMap) -> Blob {
    let (start, count) = (size_of::<Program>(), unit.tables.code.len());
    let mut blob = Blob::zeros(start + count * WORD);
    (0..count).for_each(|number| blob.set(start + number * WORD, Word::Code(number as u32)));
    blob.set_array(offset_of!(Program, code), Data::Program, start, count);
    blob.append_table(offset_of!(Program, interface), &unit.interface);
    blob.append_table(offset_of!(Program, root_map), roots);
    blob.data_addresses.push((offset_of!(Program, registers), Data::Registers, 0));
    let Tables { scratch_words, ref graph, .. } = unit.tables;
    blob.set_array(
        offset_of!(Program, scratch),
        Data::Registers,
        size_of::<Registers>(),
        scratch_words,
    );
    blob.set_array(
        offset_of!(Program, constants),
        Data::Constants,
        0,
        graph.constant_count as usize,
    );
    for (offset, helper) in [
        (offset_of!(Program, enter), Helper::Enter),
        (offset_of!(Program, force), Helper::Force),
        (offset_of!(Program, recall), Helper::Recall),
        (offset_of!(Program, read_input), Helper::ReadInput),
    ] {
        blob.set(offset, Word::Code(unit.tables.number(Code::Helper(helper))));
    }
    blob
}
