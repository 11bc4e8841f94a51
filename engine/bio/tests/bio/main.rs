//! BIO through its crate's interface.

mod builtins;
mod compiler;
mod mistakes;

use solide_syntax::{Source, Sources};
use solide_vm::{Host, Input, Limits, Outcome};

#[derive(Default)]
struct Console(String);

impl Host for Console {
    fn write(&mut self, text: &str) -> Result<(), String> {
        self.0 += text;
        Ok(())
    }

    fn read_line(&mut self, _: usize) -> Input {
        Input::Line("typed".into())
    }
}

fn sources(name: &str, text: &str) -> Sources {
    Sources::from_iter([Source::new(name, text)])
}

/// The output, and after it the code of the fault if there is one.
fn run(sources: &Sources) -> String {
    let limits = Limits {
        depth: 1000,
        memory: 16 << 20,
        ..Limits::default()
    };
    let mut machine = solide_bio::load(sources, limits).unwrap();
    let mut console = Console::default();
    match machine.run(1 << 24, &mut console) {
        Outcome::Finished => console.0,
        Outcome::Failed(fault) => console.0 + fault.code,
        other => panic!("{other:?}"),
    }
}

/// What a program does, which must be the same from source, compiled, and compiled without optimisation.
fn run_in_all_ways(text: &str) -> String {
    let program = sources("p.bio", text);
    let result = run(&program);
    for optimises in [true, false] {
        assert_eq!(
            run(&sources(
                "a.cbio",
                &solide_bio::build(&program, optimises).unwrap().file
            )),
            result,
            "{text}"
        );
    }
    result
}
