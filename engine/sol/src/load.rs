//! Puts a checked program and the library into a machine, and answers the machine's questions.

use std::sync::Arc;

use solide_syntax::{Diagnostic, Findings, Source, SourceId, Sources};
use solide_vm::{
    Breach, Capture, Code, Content, Context, Fault, FunctionId, Image, Limits, Machine, Method,
    Objects, Role, Runtime, Site, Symbol, Value,
};

use crate::hierarchy::{Bases, Hierarchy};
use crate::library::{self, Classes};
use crate::lower::{Home, Lowered, Lowerer};
use crate::{Edition, ast, check, describe, fault, parser};

pub fn load(
    mut sources: Sources,
    program: &ast::Program,
    edition: Edition,
    limits: Limits,
) -> Lowered<Machine> {
    let id = sources.add(Source::new(library::SOURCE_NAME, library::SOURCE));
    let mut built_in = parser::parse(
        id,
        library::SOURCE,
        Edition::Sol26,
        &mut Findings::default(),
    )
    .classes;
    let start = built_in
        .pop()
        .expect("the library ends with the class that starts a program");
    let start_home = || home(&start, &start.methods[0], None, true);

    let mut image = Image {
        objects: Objects::new(true),
        code: Code::new(sources),
    };
    let nothing = ast::Block {
        parameters: Vec::new(),
        statements: Vec::new(),
        span: start.name.span,
    };
    let empty_home = Home {
        name: "Block»new".into(),
        ..start_home()
    };
    let (empty_block, _) =
        Lowerer::new(&mut image, &Classes::default(), edition, empty_home).entry(&nothing, &[])?;
    let hierarchy = Hierarchy::new(&program.classes);
    let classes = library::install(&mut image, &hierarchy, edition, empty_block);

    for class in &built_in {
        define_methods(&mut image, &classes, class, Edition::Sol26, true)?;
    }
    for class in &program.classes {
        define_methods(&mut image, &classes, class, edition, false)?;
    }
    let entry = Lowerer::new(&mut image, &classes, Edition::Sol26, start_home())
        .method(&start.methods[0].body)?;
    let runtime = Sol {
        edition,
        bases: hierarchy.bases,
        classes,
    };
    Ok(Machine::new(image, Arc::new(runtime), entry, limits))
}

fn define_methods(
    image: &mut Image,
    classes: &Classes,
    class: &ast::Class,
    edition: Edition,
    is_library: bool,
) -> Lowered<()> {
    let holder = classes[&class.name.text].methods;
    for method in &class.methods {
        let home = home(class, method, Some(holder), is_library);
        let function = Lowerer::new(image, classes, edition, home).method(&method.body)?;
        let selector = image.objects.intern(&method.selector.text);
        image.objects.define(
            image.objects.constant(holder),
            selector,
            Content::Method(Method::Code(function)),
        );
    }
    Ok(())
}

fn home(
    class: &ast::Class,
    method: &ast::Method,
    holder: Option<solide_vm::ConstantId>,
    is_library: bool,
) -> Home {
    let name = format!("{}»{}", class.name.text, method.selector.text).into();
    Home {
        name,
        span: method.selector.span.to(method.body.span),
        holder,
        is_library,
    }
}

struct Sol {
    edition: Edition,
    bases: Bases,
    classes: Classes,
}

impl Runtime for Sol {
    fn missed(&self, objects: &Objects, receiver: Value, site: &Site) -> Result<Symbol, Fault> {
        fault::missed(objects, receiver, site, self.edition)
    }

    fn breached(&self, objects: &Objects, breach: Breach) -> Fault {
        fault::breached(objects, breach)
    }

    fn describe(&self, objects: &Objects, value: Value, width: usize) -> String {
        describe::describe(objects, value, width)
    }

    fn compile_entry(
        &self,
        image: &mut Image,
        source: SourceId,
        context: &Context,
    ) -> Result<(FunctionId, Vec<Capture>), Vec<Diagnostic>> {
        let mut findings = Findings::default();
        let entry = parser::parse_entry(
            source,
            image.code.sources[source].text(),
            self.edition,
            &mut findings,
        );
        // Outermost first, so that an inner variable replaces the outer one that it hides.
        let variables = context
            .variables
            .iter()
            .rev()
            .filter(|variable| variable.role != Role::Receiver);
        let variables = variables.map(|variable| (variable.name.as_str(), variable.role));
        check::check_entry(&entry, variables, &self.bases, self.edition, &mut findings);
        findings.or_value(())?;
        let around = &context.function.signature;
        let home = Home {
            name: "an evaluation".into(),
            span: entry.span,
            holder: around.holder,
            is_library: false,
        };
        let lowerer = Lowerer::new(image, &self.classes, self.edition, home);
        lowerer
            .entry(&entry, &context.variables)
            .map_err(|diagnostic| vec![*diagnostic])
    }
}
