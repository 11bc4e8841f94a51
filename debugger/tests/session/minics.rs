//! Declared types, references, statics and overrides.

use solide_debugger::{Cell, Focus, Motion, OutlineRow, Progress, Request, RowKind};

use crate::Debugged;

const ZOO: &str = r#"enum Colour { Red, Green }
class Shape {
  public static int made; public const char Mark = 'm'; public Colour colour;
  static Shape() { made = 10; }
  public virtual int Area() { return 0; }
  public int Scale(int by) { return by; } public int Scale(double by) { return 0; }
}
class Square : Shape {
  public int size = 3;
  public override int Area() { return size * size; }
}
class Program {
  static void Pass(ref int n, out char c, ref int field, ref char element) {
    c = 'x';
    Bump(ref n);
  }
  static void Bump(ref int m) {
    m++;
  }
  static int Main(string[] args) {
    Square q = new Square(); Shape s = q; Colour k = Colour.Green;
    float f = 0.1f; decimal d = 1.50m; bool b = true; object o = 'o'; char[] word = {'a', 'b'};
    char[,] table = {{'a', 'b'}, {'c', 'd'}}; int[,,] cube = new int[2, 1, 2];
    int total = 1; char letter;
    Pass(ref total, out letter, ref q.size, ref word[1]);
    for (int i = 0; i < 2; i++) {
      int twice = 2 * i;
      if (twice > 0) total += twice;
    }
    foreach (string a in args)
      System.Console.Write(a);
    total += s.Area();
    return total;
  }
}
"#;

fn words(row: &OutlineRow) -> String {
    let place = if row.refers_to.is_empty() {
        String::new()
    } else {
        format!(" → {}", row.refers_to)
    };
    format!("{}: {} = {}{place}", row.name, row.ty, row.value)
}

impl Debugged {
    /// The rows right below the last row that `names` leads to, or at the top, but for methods and
    /// groups.
    fn data(&mut self, names: &[&str]) -> Vec<String> {
        let (focus, path) = match names {
            [] => (Focus::default(), None),
            _ => {
                let (focus, path) = self.open(names);
                (focus, Some(path))
            }
        };
        let rows = self.0.inspect(&focus).unwrap().outline;
        let data = rows.iter().filter(|row| {
            row.path.parent() == path && !matches!(row.kind, RowKind::Method | RowKind::Group)
        });
        data.map(words).collect()
    }

    /// The selector, each row's verdict, and the notes.
    fn lookup_of(&mut self, typed: Option<&str>) -> Vec<String> {
        let focus = Focus {
            selector: typed.map(String::from),
            ..Focus::default()
        };
        let found = self.0.inspect(&focus).unwrap().delegation;
        let rows = found
            .chain
            .iter()
            .skip(1)
            .map(|row| format!("{} {:?}", row.object, row.verdict));
        found
            .selector
            .into_iter()
            .chain(rows)
            .chain(found.notes)
            .collect()
    }
}

fn at(line: usize) -> Debugged {
    Debugged::at_line("minics", ZOO, line)
}

#[test]
fn values_are_shown_as_their_declared_types_have_them() {
    let mut program = at(26);
    assert_eq!(
        program.data(&[]),
        [
            "class:  = Program",
            "args: string[] = string[0] {} #1",
            "q: Square = a Square #2",
            "s: Shape = a Square #2",
            "k: Colour = Colour.Green",
            "f: float = 0.1",
            "d: decimal = 1.50",
            "b: bool = true",
            "o: object = 'o'",
            "word: char[] = char[2] {'a', 'b'} #3",
            "table: char[,] = char[2,2] {'a', 'b', 'c', 'd'} #4",
            "cube: int[,,] = int[2,1,2] {0, 0, 0, 0} #5",
            "total: int = 2",
            "letter: char = 'x'",
        ]
    );
    assert_eq!(
        program.data(&["q"]),
        [
            "colour: Colour = Colour.Red",
            "size: int = 3",
            "class*:  = Square"
        ]
    );
    assert_eq!(
        program.data(&["word"]),
        ["[0]:  = 'a'", "[1]:  = 'b'", "class*:  = char[]"]
    );
    assert_eq!(
        program.data(&["table"]),
        ["elements:  = 2×2", "class*:  = char[,]"]
    );
    assert_eq!(program.data(&["cube"])[2], "[1, 0, 0]:  = 0");
    let seen = program.look();
    assert!(
        seen.outline
            .iter()
            .any(|row| row.name == "d" && row.is_open.is_none())
    );
    assert!(
        seen.registers
            .iter()
            .any(|row| row.variable == "k" && row.value == "Colour.Green")
    );
}

#[test]
fn statics_have_a_group_and_are_not_inherited() {
    let mut program = at(10);
    assert_eq!(program.look().place.text(), "return size * size;");
    assert_eq!(program.data(&["statics"]), ["Shape.made: int = 10"]);
    assert!(
        program
            .look()
            .outline
            .iter()
            .all(|row| row.inherited_from.is_empty())
    );
    assert_eq!(
        program.data(&["globals", "Shape"]),
        ["made: int = 10", "Mark: char = 'm'", "base*:  = object"]
    );
    program
        .set(&["statics", "Shape.made"], "made + size")
        .unwrap();
    assert_eq!(program.evaluate("Shape.made"), "13");
    program
        .set(&["globals", "Shape", "Mark"], "'n'")
        .unwrap_err();
}

#[test]
fn a_reference_shows_and_sets_what_it_refers_to() {
    let mut program = at(15);
    assert_eq!(
        program.data(&[])[1..],
        [
            "n: int = 1 → total in Program.Main",
            "c: char = 'x' → letter in Program.Main",
            "field: int = 3 → size of a Square #1",
            "element: char = 'b' → [1] of char[2] {'a', 'b'} #2",
        ]
    );
    assert_eq!(program.set(&["element"], "'z'").unwrap(), "set to 'z'");
    program.set(&["field"], "n + 4").unwrap();
    program.set(&["n"], "1.5").unwrap_err();
    program.set(&["n"], "c").unwrap();
    program.steps(Motion::Into, &["m++;"]);
    assert_eq!(program.data(&[])[1], "m: int = 120 → total in Program.Main");
    program.go(Motion::Over);
    assert!(program.look().outline[1].changed);
    program.go(Motion::Out);
    program.go(Motion::Out);
    assert_eq!(
        program.evaluate("total + \" \" + q.size + word[1]"),
        "\"121 5z\""
    );
}

#[test]
fn evaluating_and_setting_follow_the_rules_of_the_language() {
    let mut program = at(26);
    for (text, value) in [
        ("k", "Colour.Green"),
        ("(char) (letter + 1)", "'y'"),
        ("d * 2", "3.00"),
        ("f * 3", "0.3"),
        ("s is Square && b", "true"),
        ("s.Area()", "9"),
        ("table[1, 0]", "'c'"),
        ("total += 5", "7"),
    ] {
        assert_eq!(program.evaluate(text), value, "{text}");
    }
    assert!(program.evaluate("s.size").contains("size"));
    for (name, text, value) in [
        ("k", "Colour.Red", "Colour.Red"),
        ("f", "2", "2"),
        ("d", "total", "7"),
        ("o", "k", "Colour.Red"),
        ("s", "null", "null"),
        ("b", "!b", "false"),
    ] {
        assert_eq!(program.set(&[name], text), Ok(format!("set to {value}")));
    }
    for (names, text) in [
        (&["k"][..], "1"),
        (&["f"], "0.5"),
        (&["q"], "new Shape()"),
        (&["word", "[0]"], "97"),
        (&["total"], "null"),
    ] {
        let why = program.set(names, text).unwrap_err();
        assert!(why.contains("cannot be converted"), "{why}");
    }
    let (focus, table) = program.open(&["table"]);
    program.0.request(
        &focus,
        Request::Set(table.cell(Cell { row: 1, column: 0 }), "letter".into()),
    );
    program.run_until_stopped();
    assert_eq!(program.evaluate("table[1, 0]"), "'x'");
}

#[test]
fn steps_go_by_statements_and_locals_last_as_long_as_their_block() {
    let mut program = at(26);
    let mut seen = Vec::new();
    while program.go(Motion::Over) != Progress::Ended(None) {
        let look = program.look();
        let locals = look
            .outline
            .iter()
            .filter(|row| ["i", "twice", "a"].contains(&&*row.name));
        seen.push(format!(
            "{} |{}",
            look.place.text(),
            String::from_iter(locals.map(|row| format!(" {}", row.name)))
        ));
    }
    assert_eq!(
        seen,
        [
            "i < 2 | i",
            "int twice = 2 * i; | i",
            "twice > 0 | i twice",
            "i++ | i",
            "i < 2 | i",
            "int twice = 2 * i; | i",
            "twice > 0 | i twice",
            "total += twice; | i twice",
            "i++ | i",
            "i < 2 | i",
            "args |",
            "s.Area() |",
            "return total; |"
        ]
    );
    assert_eq!(program.0.status(), Some(13));
}

#[test]
fn delegation_shows_the_override_and_takes_plain_names() {
    let mut program = at(32);
    let expected = [
        "Area()",
        "Square Found",
        "Shape Hidden",
        "object Unvisited",
        "Square.Area() overrides Shape.Area()",
    ];
    assert_eq!(program.lookup_of(None), expected);
    assert_eq!(program.lookup_of(Some("Area")), expected);
    assert_eq!(
        program.lookup_of(Some("Scale")),
        [
            "Scale(int)",
            "Square NotHere",
            "Shape Found",
            "object Unvisited",
            "Shape.Scale(int) is not virtual: the declared type chooses it",
            "of that name too: Scale(double)",
        ]
    );
    assert_eq!(
        program.lookup_of(Some("Scale( double )"))[0],
        "Scale(double)"
    );
}

#[test]
fn the_program_gets_its_arguments() {
    let mut program = Debugged::new("minics", ZOO);
    program.0.set_arguments(vec!["a".into(), "b".into()]);
    assert_eq!(program.go(Motion::Continue), Progress::Ended(None));
    assert_eq!(program.0.take_output(), "ab");
}
