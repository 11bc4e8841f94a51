//! Typed slots, inherited slots, grids, and lookups without a receiver.

use solide_debugger::{Cell, Focus, GridWindow, Motion, Request, RowKind};

use crate::Debugged;

const SHAPES: &str = r#"Object Shape := Object.clone();
Number Shape.size := 3; Shape.note := "any";
Shape.method("scale", [| Number, "by"; Shape, "like" |]) {
  Shape other := like; Block keep := { other = self; };
  self.size = by;
  self.size = 5;
  count = 1;
  twice(by);
  coutn = 2;
};
method("twice", [| Number, "n" |]) { n * 2 }; Number count := 0;
Shape box := Shape.clone(); Array both := [| 1, box; [2, 3], Null |];
box.scale(2, box);
"#;

impl Debugged {
    /// The rows right below the last row that `names` leads to, in words.
    fn below(&mut self, names: &[&str]) -> Vec<String> {
        let (focus, path) = self.open(names);
        let rows = self.0.inspect(&focus).unwrap().outline.into_iter();
        rows.filter(|row| row.path.parent().as_ref() == Some(&path))
            .map(|row| format!("{}:{}:{}", row.name, row.ty, row.inherited_from))
            .collect()
    }
}

#[test]
fn types_are_shown_and_the_compiler_s_variables_are_not() {
    let mut program = Debugged::at_line("mplus", SHAPES, 5);
    let seen = program.look();
    let roots = seen.outline.iter().filter(|row| row.depth == 0);
    assert_eq!(
        Vec::from_iter(roots.map(|row| format!("{}:{}", row.name, row.ty))),
        [
            "self:",
            "by:Number",
            "like:Shape",
            "other:Shape",
            "keep:Block",
            "globals:"
        ]
    );
    assert!(seen.registers.iter().all(|row| !row.variable.contains(' ')));
    assert_eq!(
        program.below(&["keep"]),
        ["self::", "other:Shape:", "parent*::"]
    );
    assert_eq!(
        program.below(&["self", "parent*"]),
        [
            "size:Number:",
            "note::",
            "scale:(Number, Shape):",
            "parent*::"
        ]
    );
    program
        .ask(&["self", "parent*"], Request::FindReferrers)
        .unwrap();
    let rows = program.look().outline;
    let referrers = rows.iter().rev().take_while(|row| row.depth > 0);
    assert_eq!(
        Vec::from_iter(referrers.map(|row| &*row.name)),
        ["Shape", "parent*"]
    );
}

#[test]
fn setting_an_inherited_slot_gives_the_object_its_own() {
    let mut program = Debugged::at_line("mplus", SHAPES, 5);
    assert_eq!(
        program.below(&["self"]),
        ["size:Number:Shape", "note::Shape", "parent*::"]
    );
    assert!(
        program
            .ask(&["self", "size"], Request::Remove)
            .unwrap_err()
            .contains("inherited")
    );
    program.set(&["self", "size"], "8").unwrap();
    assert_eq!(
        program.below(&["self"]),
        ["size:Number:", "note::Shape", "parent*::"]
    );
    assert_eq!(program.evaluate("10 * self.size + Shape.size"), "83");
}

#[test]
fn a_value_that_does_not_fit_is_refused_and_its_evaluation_is_undone() {
    let mut program = Debugged::at_line("mplus", SHAPES, 5);
    for names in [
        &["self", "size"][..],
        &["self", "parent*", "size"],
        &["by"],
        &["like"],
        &["other"],
    ] {
        let why = program.set(names, "count = 9; \"text\"").unwrap_err();
        assert!(why.contains("is not of the type"), "{names:?}: {why}");
    }
    assert_eq!(program.evaluate("count"), "0");
    assert!(
        program
            .set(&["self", "parent*"], "self")
            .unwrap_err()
            .contains("cycle")
    );
    assert!(
        program
            .set(&["self", "parent*"], "Matrix")
            .unwrap_err()
            .contains("another kind")
    );
    program.set(&["self", "parent*"], "Object").unwrap();
    assert_eq!(program.below(&["self"]), ["parent*::"]);
}

#[test]
fn only_the_window_of_a_grid_is_looked_at() {
    let mut program = Debugged::at_line("mplus", "Matrix m := Matrix.identity(1000);\nm.rows;", 2);
    assert_eq!(
        program.below(&["self", "m"]),
        ["elements::", "rows::", "cols::", "parent*::"]
    );
    let (_, path) = program.open(&["self", "m"]);
    let window = GridWindow {
        path: path.clone(),
        rows: 998..1010,
        columns: 997..1010,
    };
    let focus = Focus {
        grid: Some(window),
        ..Focus::default()
    };
    for (text, is_fit) in [("2.5", true), ("2", true), ("\"a\"", false)] {
        let cell = path.cell(Cell {
            row: 999,
            column: 997,
        });
        program.0.request(&focus, Request::Set(cell, text.into()));
        program.run_until_stopped();
        assert_eq!(program.0.take_reply().unwrap().outcome.is_ok(), is_fit);
    }
    let page = program.0.inspect(&focus).unwrap().grid.unwrap().unwrap();
    let values = Vec::from_iter(page.cells.iter().map(|cell| &*cell.value));
    assert_eq!(values, ["0.0", "1.0", "0.0", "2.0", "0.0", "1.0"]);
    assert_eq!((&*page.ty, &*page.cells[3].name), ("FNumber", "[999, 997]"));
    program.evaluate("m = Null");
    assert_eq!(
        program
            .0
            .inspect(&focus)
            .unwrap()
            .grid
            .unwrap()
            .unwrap_err(),
        path
    );
}

#[test]
fn a_cell_is_a_referrer() {
    let mut program = Debugged::at_line("mplus", SHAPES, 5);
    program.ask(&["self"], Request::FindReferrers).unwrap();
    let rows = program.look().outline;
    let cell = rows.iter().find(|row| row.name == "[0, 1]").unwrap();
    assert_eq!(cell.grid, Some(Cell { row: 2, column: 2 }));
}

#[test]
fn delegation_explains_assignments_and_names_without_a_receiver() {
    let mut program = Debugged::at_line("mplus", SHAPES, 5);
    let mut next = |motion| {
        let delegation = program.look().delegation;
        program.go(motion);
        let row = |row: &solide_debugger::ChainRow| {
            format!("{}{} {:?}", row.link, row.object, row.verdict)
        };
        (
            delegation.notes.concat(),
            Vec::from_iter(delegation.chain.iter().map(row)),
        )
    };
    assert_eq!(next(Motion::Over).0, "it gives a Shape #1 its own size");
    assert_eq!(next(Motion::Over).0, "it assigns size in a Shape #1");
    assert_eq!(next(Motion::Over).0, "it assigns count in Lobby");
    assert_eq!(
        next(Motion::Continue).1,
        [
            "a method's scope Unvisited",
            "Block NotHere",
            "parent*Object NotHere",
            "Method NotHere",
            "parent*Object Shared",
            "Lobby Found",
            "parent*Object Shared"
        ]
    );
    assert_eq!(
        next(Motion::Over).0,
        "no slot to assign; nearest: count in Lobby"
    );
}

#[test]
fn a_number_is_widened_for_a_slot_of_floats() {
    let mut program = Debugged::at_line("mplus", "FNumber x := 0.5;\nx.print();", 2);
    assert_eq!(program.set(&["self", "x"], "2").unwrap(), "set to 2.0");
}

#[test]
fn a_parent_is_writable_unless_it_is_built_in() {
    let mut program = Debugged::at_line("mplus", SHAPES, 5);
    for (names, kind) in [
        (&["self", "parent*"][..], RowKind::WritableParent),
        (&["globals", "Matrix", "parent*"], RowKind::Parent),
    ] {
        let (focus, path) = program.open(names);
        let rows = program.0.inspect(&focus).unwrap().outline;
        assert_eq!(rows.iter().find(|row| row.path == path).unwrap().kind, kind);
    }
}
