// The program starts in Main. Its test is Program.out: what it should print.
using System;

class Program {
    static void Main() {
        Greeter greeter = new Greeter("world");
        Console.WriteLine(greeter.Greeting());
    }
}
