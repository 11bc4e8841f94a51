//! Puts a checked program and the library into a machine.

use std::sync::Arc;

use solide_syntax::{Findings, Source, Sources};
use solide_vm::{Code, Content, Image, Limits, Machine, Method, Objects};

use crate::hierarchy::Hierarchy;
use crate::library::{self, Classes, Library};
use crate::lower::{Home, Lowered, Lowerer};
use crate::runtime::Sol;
use crate::{Edition, ast, parser};

/// A program that was `given` as XML runs as its `listing`.
pub fn load(
    given: &Sources,
    listing: Option<Sources>,
    program: &ast::Program,
    edition: Edition,
    limits: Limits,
) -> Lowered<Machine> {
    let is_from_xml = listing.is_some();
    let mut sources = listing.unwrap_or_else(|| given.clone());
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
    let start_home = || home(&start, &start.methods[0], None, Origin::Library);

    let mut image = Image {
        objects: Objects::new(true),
        code: Code::new(sources).of_program(given),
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
    let mut library = Library::new(&mut image, edition, empty_block);
    library.add(&mut image, &hierarchy);
    let classes = &library.classes;

    for class in &built_in {
        define_methods(&mut image, classes, class, Edition::Sol26, Origin::Library)?;
    }
    let main = main_class(&hierarchy);
    for class in &program.classes {
        let is_main = main.is_some_and(|main| std::ptr::eq(main, class));
        define_methods(
            &mut image,
            classes,
            class,
            edition,
            if is_main { Origin::Main } else { Origin::User },
        )?;
    }
    let entry = Lowerer::new(&mut image, classes, Edition::Sol26, start_home())
        .method(&start.methods[0].body)?;
    let runtime = Sol {
        is_from_xml,
        edition,
        bases: hierarchy.bases,
        library,
    };
    Ok(Machine::new(image, Arc::new(runtime), entry, limits))
}

/// The class whose `run` is the program.
pub fn main_class<'a>(hierarchy: &Hierarchy<'a>) -> Option<&'a ast::Class> {
    hierarchy.ancestry("Main").find(|class| {
        class
            .methods
            .iter()
            .any(|method| method.selector.text == "run")
    })
}

/// Where a class comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Library,
    User,
    /// The user's class whose `run` is the program.
    Main,
}

pub fn define_methods(
    image: &mut Image,
    classes: &Classes,
    class: &ast::Class,
    edition: Edition,
    origin: Origin,
) -> Lowered<()> {
    let holder = classes[&class.name.text].methods;
    for method in &class.methods {
        let home = home(class, method, Some(holder), origin);
        let function = Lowerer::new(image, classes, edition, home).method(&method.body)?;
        let selector = image.objects.intern(&method.selector.text);
        image.objects.redefine(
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
    origin: Origin,
) -> Home {
    let name = format!("{}»{}", class.name.text, method.selector.text).into();
    Home {
        name,
        span: method.selector.span.to(method.body.span),
        holder,
        is_library: origin == Origin::Library,
        is_main: origin == Origin::Main && method.selector.text == "run",
    }
}
