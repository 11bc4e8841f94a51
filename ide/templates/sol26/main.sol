"The program starts in run. Its test is main.out: what it should print."
class Main : Object {
  run [|
    greeter := (Greeter new) name: 'world'.
    _ := (greeter greeting) print.
  ]
}
