fn main() {
    kindling_page::start();
}
