class Greeter : Object {
  greeting [|
    text := 'Hello, ' concatenateWith: (self name).
    text := text concatenateWith: '!\n'.
  ]
}
