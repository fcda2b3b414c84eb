//! Compiles the bridge to sdsl in an optimised build with peers, if sdsl is installed.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(sdsl)");
    println!("cargo::rerun-if-changed=sdsl.cpp");
    #[cfg(feature = "peers")]
    {
        let variable = |name| std::env::var(name).unwrap_or_default();
        let mut build = cc::Build::new();
        build.cpp(true).std("c++14").define("NDEBUG", None).file("sdsl.cpp");
        build.warnings(false).cargo_warnings(false);
        if variable("CARGO_ENCODED_RUSTFLAGS").contains("target-cpu=native") {
            build.flag("-march=native");
        }
        if variable("PROFILE") == "release" && build.try_compile("sdsl_bridge").is_ok() {
            println!("cargo::rustc-cfg=sdsl");
        }
    }
}
