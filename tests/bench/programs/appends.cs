// The twin of appends.lua.
using System;

class Program {
    static void Main() {
        int count = int.Parse(Console.ReadLine());
        string text = "";
        for (int i = 0; i < count; i++) text += "x";
        Console.WriteLine(text.Length);
    }
}
