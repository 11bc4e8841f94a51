// A field of null stops the program where it is read.
class Node {
    public Node next;
    static void Main() {
        Node first = new Node();
        Console.WriteLine(first.next == null); // out: True
        first = first.next.next; // error: 1 NullReferenceException
    }
}
