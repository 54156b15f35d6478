//! The page and the worker are stripped of their function names, but wasm-bindgen needs this section.

fn main() {
    // Without this, any change in the package would run it again.
    println!("cargo::rerun-if-env-changed=CARGO_CFG_TARGET_ARCH");
    if std::env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "wasm32") {
        println!("cargo::rustc-link-arg=--keep-section=target_features");
    }
}
