class Greeter {
    string name;

    public Greeter(string name) {
        this.name = name;
    }

    public string Greeting() {
        return "Hello, " + name + "!";
    }
}
