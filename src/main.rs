fn main() {
    kindling::start();
}
