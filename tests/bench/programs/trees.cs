// The twin of trees.lua.
using System;

class Tree {
    readonly Tree left, right;

    public Tree(int depth) {
        if (depth == 0) return;
        left = new Tree(depth - 1);
        right = new Tree(depth - 1);
    }

    public int Count() {
        if (left == null) return 1;
        return 1 + left.Count() + right.Count();
    }
}

class Program {
    static void Main() {
        int deepest = int.Parse(Console.ReadLine());
        Console.WriteLine(new Tree(deepest + 1).Count());
        Tree lasting = new Tree(deepest);
        int trees = 1 << deepest;
        for (int depth = 4; depth <= deepest; depth += 4) {
            int nodes = 0;
            for (int i = 0; i < trees; i++) nodes += new Tree(depth).Count();
            Console.WriteLine(nodes);
            trees /= 16;
        }
        Console.WriteLine(lasting.Count());
    }
}
