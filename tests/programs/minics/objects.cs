// Construction, overriding and boxes, whose objects must all survive the collector.
enum Size { Small, Large = 5 }

abstract class Animal {
    static int count;
    protected readonly int number = ++count;
    static Animal() { count = 10; }
    public abstract string Name { get; }
    public override string ToString() { return Name + " " + number; }
}

class Dog : Animal {
    Size size;
    public Dog(Size size) { this.size = size; }
    public override string Name { get { return size + " dog"; } }
}

class Puppy : Dog {
    public Puppy() : base(Size.Small) { }
    public override string Name { get { return "young " + base.Name; } }
}

class Program {
    static void Main() {
        Animal[] animals = new Dog[] { new Dog(Size.Large), new Puppy() };
        foreach (Animal animal in animals) Console.WriteLine(animal);
        // out: Large dog 11
        // out: young Small dog 12
        object[] boxes = { long.MaxValue, 1.50m * 3, 'x', Size.Large + 1, animals[0] as Puppy };
        Console.WriteLine("{0} {1,6}|{2}{3}{4}", boxes); // out: 9223372036854775807   4.50|x6
    }
}
