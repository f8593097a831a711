//! Runs Cranelift on each piece of code, on several threads.

use std::sync::Mutex;
use std::thread;

use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::unwind::UnwindInfo;
use cranelift_codegen::{CompiledCode, Context};
use cranelift_module::{FuncId, ModuleReloc};
use miniagdac_runtime::tables::Site;

use crate::Error;
use crate::emitter::Body;
use crate::target::Target;

/// More threads than this gain little, and each takes address space.
const MOST_THREADS: usize = 8;
const THREAD_STACK: usize = 16 << 20;

pub struct MachineCode {
    pub id: FuncId,
    pub bytes: Vec<u8>,
    pub alignment: u64,
    pub relocations: Vec<ModuleReloc>,
    pub unwind: Option<UnwindInfo>,
    pub sites: Vec<Site>,
}

/// Gives the results in the order of their ids, whichever thread made them.
pub fn compile_all(
    mut bodies: Vec<(FuncId, Body)>,
    target: &Target,
) -> Result<Vec<MachineCode>, Error> {
    // The largest go first, so that no thread is left with one at the end.
    bodies.sort_by_key(|(_, body)| body.function.dfg.num_insts());
    let queue = Mutex::new(bodies);
    let work = || {
        let mut context = Context::new();
        let jobs = std::iter::from_fn(|| queue.lock().ok()?.pop());
        jobs.map(|(id, body)| compile(&mut context, id, body, target)).collect::<Vec<_>>()
    };
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
    let results = thread::scope(|scope| {
        let spawn =
            |_| thread::Builder::new().stack_size(THREAD_STACK).spawn_scoped(scope, work).ok();
        let others: Vec<_> = (1..threads).filter_map(spawn).collect();
        let mut results = work();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    let mut results = results.into_iter().collect::<Result<Vec<_>, _>>()?;
    results.sort_by_key(|code| code.id);
    Ok(results)
}

fn compile(
    context: &mut Context,
    id: FuncId,
    body: Body,
    target: &Target,
) -> Result<MachineCode, Error> {
    let isa = target.isa_for(&body.function);
    context.clear();
    context.func = body.function;
    context.compile(isa, &mut ControlPlane::default()).map_err(|it| Error::internal(it.inner))?;
    let mut code = context.take_compiled_code().expect("it has just been compiled");
    let unwind = super::unwind::describe(&mut code, isa)?;
    let layout = code.buffer.frame_layout().expect("compiled code has a frame");
    let depth = layout.frame_to_fp_offset - layout.stackslots[body.frame].offset;
    let site = |(offset, index): (u32, usize)| Site {
        code: id.as_u32(),
        offset,
        depth,
        ..body.sites[index].clone()
    };
    let relocation = |it| ModuleReloc::from_mach_reloc(it, &context.func, id);
    Ok(MachineCode {
        id,
        bytes: code.code_buffer().to_vec(),
        alignment: code.buffer.alignment.into(),
        relocations: code.buffer.relocs().iter().map(relocation).collect(),
        unwind,
        sites: return_addresses(&code).map(site).collect(),
    })
}

/// The offset after each call that has a site, and the number of the site.
fn return_addresses(code: &CompiledCode) -> impl Iterator<Item = (u32, usize)> {
    let ranges = code.buffer.get_srclocs_sorted();
    code.buffer.call_sites().filter_map(|call| {
        let range = ranges.get(ranges.partition_point(|range| range.end < call.ret_addr))?;
        let has_site = range.start < call.ret_addr && !range.loc.is_default();
        has_site.then_some((call.ret_addr, range.loc.bits() as usize))
    })
}
