//! A program's bytecode as the front end wrote it, with its sources and debug information.

pub(crate) mod builder;
pub(crate) mod debug_info;
pub(crate) mod listing;
pub(crate) mod nest;
pub(crate) mod op;
mod verify;

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use solide_syntax::{SourceId, Sources, Span};

use crate::{
    Address, ConstantId, Context, Mark, Op, Purpose, Register, Scope, ScopeId, Symbol, Variable,
};

/// All functions of a program. Code is only ever added, so an address keeps its meaning.
/// Cloning shares it.
#[derive(Clone)]
pub struct Code {
    /// The program's sources first, then the library's, those of evaluations and later versions of the program's.
    pub sources: Sources,
    tables: Arc<Tables>,
}

#[derive(Clone)]
struct Tables {
    ops: Vec<Op>,
    marks: Vec<Mark>,
    functions: Vec<Arc<Function>>,
    largest_frame: usize,
    /// For each source that was evaluated, its purpose and the variables that it could see.
    entries: FxHashMap<SourceId, (Purpose, Vec<Variable>)>,
    literals: Vec<(Span, ConstantId)>,
    /// The program as it was last given, and where each of its files is among the sources.
    program: Sources,
    files: Vec<SourceId>,
    /// For a function that has been mended, the function that runs in its place.
    successors: FxHashMap<FunctionId, FunctionId>,
    /// The deferred methods that have been compiled.
    deferred: FxHashMap<u32, FunctionId>,
}

/// Names a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(u32);

impl FunctionId {
    /// The id as a small integer, for code to pass to a primitive.
    pub fn to_value(self) -> crate::Value {
        ConstantId(self.0).to_value()
    }

    /// The reverse of [`FunctionId::to_value`].
    pub fn from_value(value: crate::Value) -> Self {
        Self(ConstantId::from_value(value).0)
    }
}

/// What a front end knows about a method or a block before it compiles the body.
#[derive(Clone, Debug)]
pub struct Signature {
    /// The function's name, as the stack shows it.
    pub name: Arc<str>,
    /// The name of the method that the function is, or lies in.
    pub home_name: Arc<str>,
    /// The source of the home method, which the function is or lies in.
    pub home: Span,
    /// The object that holds the home method.
    pub holder: Option<ConstantId>,
    /// The function's own source.
    pub span: Span,
    /// How many parameters the function has.
    pub arity: u16,
    /// Whether the function is a block.
    pub is_block: bool,
    /// Whether the function belongs to the language's library, whose frames are hidden until asked
    /// for.
    pub is_library: bool,
    /// Whether the program ends with the function's outermost activation, whose frame then stays.
    pub is_main: bool,
}

impl Signature {
    /// The register that holds the running block.
    pub fn block_register(&self) -> Option<Register> {
        self.is_block.then(|| Register(self.arity).plus(1))
    }
}

/// A compiled method or block.
#[derive(Debug)]
pub struct Function {
    /// The function's name, arity and source.
    pub signature: Signature,
    /// The function's instructions.
    pub code: Range<Address>,
    /// How many registers the function's frame has.
    pub registers: u16,
    /// How many captures the function's code reads.
    pub(crate) captures: usize,
    scopes: Vec<Scope>,
    /// The built-ins that instructions call without a send, in the order of their addresses.
    builtins: Vec<(Address, Symbol)>,
    /// The function's variables, in the order of declaration.
    pub variables: Vec<Variable>,
}

impl Function {
    /// The addresses of the function's instructions.
    pub fn addresses(&self) -> impl Iterator<Item = Address> + use<> {
        (self.code.start.0..self.code.end.0).map(Address)
    }

    /// An instruction's number within the function.
    pub fn offset(&self, address: Address) -> usize {
        address.index() - self.code.start.index()
    }

    /// The names of the function's parameters.
    pub fn parameters(&self) -> impl Iterator<Item = &str> {
        let is_parameter = |variable: &&Variable| matches!(variable.location, crate::Location::Register(Register(index)) if (1..=self.signature.arity).contains(&index));
        self.variables
            .iter()
            .filter(is_parameter)
            .map(|variable| variable.name.as_str())
    }

    /// The built-ins that an instruction calls without a send. The first does its work, and the others come with it.
    pub fn builtins_at(&self, address: Address) -> impl Iterator<Item = Symbol> {
        let from = &self.builtins[self.builtins.partition_point(|&(at, _)| at < address)..];
        from.iter()
            .take_while(move |&&(at, _)| at == address)
            .map(|&(_, name)| name)
    }

    /// The function's scope with this id.
    pub fn scope(&self, id: ScopeId) -> &Scope {
        &self.scopes[id.0 as usize]
    }
}

impl Code {
    /// The address that a frame returns to when the machine is to stop there.
    pub(crate) const HALT: Address = Address(0);

    /// Empty code for the program that `sources` hold.
    pub fn new(sources: Sources) -> Self {
        let ops = vec![Op::Jump { to: Self::HALT }];
        let tables = Tables {
            ops,
            marks: vec![Mark::default()],
            functions: Vec::new(),
            largest_frame: 0,
            entries: FxHashMap::default(),
            literals: Vec::new(),
            program: sources.clone(),
            files: sources.iter().map(|(id, _)| id).collect(),
            successors: FxHashMap::default(),
            deferred: FxHashMap::default(),
        };
        Self {
            sources,
            tables: Arc::new(tables),
        }
    }

    /// Records the program as the front end was given it, for when the sources hold more or other
    /// texts.
    pub fn of_program(mut self, program: &Sources) -> Self {
        let tables = Arc::make_mut(&mut self.tables);
        tables.program = program.clone();
        tables.files = program.iter().map(|(id, _)| id).collect();
        self
    }

    /// The latest version of each of the program's files.
    pub fn files(&self) -> &[SourceId] {
        &self.tables.files
    }

    /// Makes every later call of the method `old` run the method `new`.
    pub fn replace(&mut self, old: FunctionId, new: FunctionId) {
        assert!(old.0 < new.0 && !self.function(new).signature.is_block);
        Arc::make_mut(&mut self.tables).successors.insert(old, new);
    }

    /// Makes every later call of any method with this body run the method `new`.
    pub fn replace_methods_at(&mut self, body: Span, new: FunctionId) {
        Vec::from_iter(self.methods_at(body))
            .into_iter()
            .for_each(|old| self.replace(old, new));
    }

    /// The newest version of a method, which is what a call of it runs.
    pub fn latest(&self, id: FunctionId) -> FunctionId {
        self.versions(id).last().unwrap_or(id)
    }

    /// The methods with this body.
    pub fn methods_at(&self, body: Span) -> impl Iterator<Item = FunctionId> {
        self.function_ids().filter(move |&id| {
            let signature = &self.function(id).signature;
            signature.span == body && !signature.is_block
        })
    }

    /// An instruction.
    pub fn op(&self, address: Address) -> &Op {
        &self.tables.ops[address.index()]
    }

    /// What an instruction means in the source.
    pub fn mark(&self, address: Address) -> &Mark {
        &self.tables.marks[address.index()]
    }

    /// A function.
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.tables.functions[id.0 as usize]
    }

    /// The method with this body and these parameters.
    pub fn method_at(&self, body: Span, parameters: &[String]) -> Option<FunctionId> {
        self.methods_at(body)
            .find(|&id| self.function(id).parameters().eq(parameters))
    }

    /// Every function.
    pub fn functions(&self) -> impl Iterator<Item = &Function> {
        self.tables.functions.iter().map(Arc::as_ref)
    }

    /// The function that an instruction belongs to.
    pub fn function_at(&self, address: Address) -> &Function {
        let functions = &self.tables.functions;
        &functions[functions.partition_point(|function| function.code.end <= address)]
    }

    /// The instructions of a function before which a step stops.
    pub fn steps(&self, function: &Function) -> impl Iterator<Item = Address> + use<'_> {
        function
            .addresses()
            .filter(|&address| self.mark(address).is_step)
    }

    /// An instruction, and then for each inlined block around it the send that runs the block.
    pub fn inlined_callers(&self, address: Address) -> impl Iterator<Item = Address> {
        let function = self.function_at(address);
        std::iter::successors(Some(address), |&inner| {
            function.scope(self.mark(inner).scope).caller
        })
    }

    /// The variables that an instruction can see, assigned or not: its own scope's first.
    pub fn variables_at(&self, address: Address) -> Vec<&Variable> {
        let function = self.function_at(address);
        let mut visible = Vec::new();
        let mut sees = true;
        for scope in self.inlined_callers(address).map(|at| self.mark(at).scope) {
            let declared = function
                .variables
                .iter()
                .filter(|variable| variable.scope == scope && variable.exists_at(address));
            visible
                .extend(declared.filter(|variable| sees || variable.role == crate::Role::Receiver));
            sees &= function.scope(scope).sees_outer;
        }
        visible
    }

    /// Says that a constant holds what is written at a place, and that an image must keep it so.
    pub fn note_literal(&mut self, place: Span, constant: ConstantId) {
        Arc::make_mut(&mut self.tables)
            .literals
            .push((place, constant));
    }

    /// A method, and the methods that have replaced it in turn.
    pub(crate) fn versions(&self, id: FunctionId) -> impl Iterator<Item = FunctionId> {
        std::iter::successors(Some(id), |id| self.tables.successors.get(id).copied())
    }

    pub(crate) fn program(&self) -> &Sources {
        &self.tables.program
    }

    /// Makes the files of `program` the current ones, and adds the changed files to the sources.
    pub(crate) fn revise(&mut self, program: &Sources) -> &[SourceId] {
        let tables = Arc::make_mut(&mut self.tables);
        let files = program.iter().map(|(id, source)| {
            let same = tables
                .files
                .iter()
                .copied()
                .find(|&file| self.sources[file] == *source);
            same.unwrap_or_else(|| self.sources.add_shared(program.shared(id)))
        });
        tables.files = files.collect();
        tables.program = program.clone();
        &tables.files
    }

    pub(crate) fn deferred(&self, number: u32) -> Option<FunctionId> {
        self.tables.deferred.get(&number).copied()
    }

    pub(crate) fn note_deferred(&mut self, number: u32, function: FunctionId) {
        Arc::make_mut(&mut self.tables)
            .deferred
            .insert(number, function);
    }

    pub(crate) fn literals(&self) -> &[(Span, ConstantId)] {
        &self.tables.literals
    }

    pub(crate) fn note_entry(&mut self, source: SourceId, context: &Context) {
        let variables = context
            .variables
            .iter()
            .map(|&variable| variable.clone())
            .collect();
        Arc::make_mut(&mut self.tables)
            .entries
            .insert(source, (context.purpose, variables));
    }

    pub(crate) fn entry(&self, source: SourceId) -> Option<&(Purpose, Vec<Variable>)> {
        self.tables.entries.get(&source)
    }

    pub(crate) fn function_ids(&self) -> impl Iterator<Item = FunctionId> + use<> {
        (0..self.tables.functions.len() as u32).map(FunctionId)
    }

    pub(crate) fn len(&self) -> usize {
        self.tables.ops.len()
    }

    /// The most registers that any function has.
    pub(crate) fn largest_frame(&self) -> usize {
        self.tables.largest_frame
    }

    fn add(&mut self, function: Function, ops: Vec<Op>, marks: Vec<Mark>) -> FunctionId {
        verify::verify(&function, &ops, self);
        let tables = Arc::make_mut(&mut self.tables);
        tables.ops.extend(ops);
        tables.marks.extend(marks);
        tables.largest_frame = tables.largest_frame.max(function.registers.into());
        tables.functions.push(Arc::new(function));
        FunctionId(tables.functions.len() as u32 - 1)
    }
}
