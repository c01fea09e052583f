//! `--project`, `-I` and `compile_commands.json`.

use expect_test::expect;
use serde_json::json;

use crate::sandbox::Sandbox;

const UNTIL: &str = "#define until(x) while (!(x))\n";
const WRONG: &str = "#define until(x) + x\n";
const BODY: &str = "void f(int n) { do n--; until(n); }\n";

fn including(name: &str) -> Sandbox {
    Sandbox::with("src/a.c", format!("#include {name}\n{BODY}"))
}

#[test]
fn no_header_is_read_without_a_flag() {
    let sandbox = including("\"loops.h\"").and("src/loops.h", UNTIL);
    assert_eq!(sandbox.run("check src/a.c").status(), 1);
    for call in ["check --project . src", "parse -I src src/a.c", "fix -Inowhere src/a.c"] {
        assert_eq!(sandbox.run(call).status(), 0, "{call}");
    }
    let text = format!("#include <src/loops.h>\n{BODY}");
    assert_eq!(sandbox.pipe(&text, "check --project . -").status(), 0);
    assert_eq!(sandbox.pipe(&format!("{UNTIL}{BODY}"), "check -").status(), 0);
}

#[test]
fn the_given_folders_come_first_and_then_the_nearest_file() {
    let sandbox =
        including("<x/loops.h>").and("src/deep/x/loops.h", UNTIL).and("far/x/loops.h", WRONG);
    assert_eq!(sandbox.run("check --project . src/a.c").status(), 0);
    assert_eq!(sandbox.run("check --project . -I far src/a.c").status(), 1);
    assert_eq!(sandbox.run("check --project far -I src/deep src/a.c").status(), 0);
}

#[test]
fn compile_commands_give_folders_definitions_and_forced_headers() {
    let commands = [
        json!({"command": "cc '-I../my headers' -c ../src/a.c"}),
        json!({"arguments": ["cc", "-isystem", "../my headers", "../src/a.c"]}),
        json!({"command": "cc -D 'until(x)=while (!(x))' ../src/a.c"}),
        json!({"arguments": ["cc", "-include", "../my headers/loops.h", "../src/a.c"]}),
    ];
    for mut entry in commands {
        let sandbox =
            including("<loops.h>").and("my headers/loops.h", UNTIL).and("src/loops.h", WRONG);
        assert_eq!(sandbox.run("check --project . src/a.c").status(), 1);
        entry["directory"] = json!(sandbox.path("build"));
        entry["file"] = json!("../src/a.c");
        let entries = json!([7, {"file": "b.c", "command": "'"}, entry]);
        let sandbox = sandbox
            .and("build/compile_commands.json", entries.to_string())
            .and("src/no_command.c", format!("#include <loops.h>\n{BODY}"));
        assert_eq!(sandbox.run("check --project . src").status(), 0, "{entries}");
    }
}

#[test]
fn headers_that_cannot_be_used_are_passed_over_quietly() {
    let names = ["gone.h", "folder", "pipe", "binary.h", "broken.h", "../src/a.c", ""];
    let includes = names.map(|it| format!("#include \"{it}\"\n")).concat();
    let sandbox = including("\"all.h\"")
        .and("src/all.h", includes + "#include </dev/zero>\n#include \"all.h\"\n" + UNTIL)
        .and("src/folder/x", "")
        .and("src/binary.h", [0xff, 0, 0xfe, 1])
        .and("src/broken.h", "int ( { \"\n#define\n#define a(\n/*");
    #[cfg(unix)]
    std::process::Command::new("mkfifo").arg(sandbox.path("src/pipe")).status().unwrap();
    sandbox.run("check --project . src/a.c").is(expect![[r#"
        [status 0]
    "#]]);
}

#[test]
fn a_project_must_be_a_folder_and_is_for_c() {
    let sandbox = including("<a.h>");
    let run = sandbox.run("check --project src/a.c src");
    assert!(run.status() == 2 && run.stderr().contains("it is no folder"), "{run}");
    assert_eq!(sandbox.run("check --language lua -I src src").status(), 2);
}

#[test]
fn faulty_compile_commands_are_named() {
    let sandbox = including("<a.h>").and("a.h", UNTIL).and("compile_commands.json", "[{");
    let run = sandbox.run("check --project . src");
    let warning =
        "compile_commands.json is not used: EOF while parsing an object at line 1 column 2\n";
    assert!(run.status() == 0 && run.stderr().ends_with(warning), "{run}");
}

#[test]
fn a_large_header_is_read_and_one_past_the_limit_is_named() {
    let large = format!("/*{}*/\n{UNTIL}", " ".repeat(9 << 20));
    let sandbox = including("<large.h>\n#include <huge.h>").and("large.h", large);
    std::fs::File::create(sandbox.path("huge.h")).unwrap().set_len(257 << 20).unwrap();
    let run = sandbox.run("check --project . src");
    let warning = "huge.h is not used: it is larger than the limit of 256 MiB\n";
    assert!(run.status() == 0 && run.stderr().ends_with(warning), "{run}");
}

/// Whether `src/a.c` parses with its command, when `good/m.h` defines its macro. A nearer header of
/// that name declares a function.
fn builds(command: &str, include: &str, files: &[(&str, &str)]) -> bool {
    let sandbox = Sandbox::with("src/a.c", format!("{include}\n{BODY}"))
        .and("z/good/m.h", UNTIL)
        .and("bad/m.h", "int until(int);");
    let sandbox = files.iter().fold(sandbox, |sandbox, (name, text)| sandbox.and(name, text));
    let entry = json!([{"directory": sandbox.path(""), "file": "src/a.c", "command": command}]);
    let run =
        sandbox.and("compile_commands.json", entry.to_string()).run("check --project . src/a.c");
    assert!(run.status() < 2, "{run}");
    run.status() == 0
}

#[test]
#[cfg(unix)]
fn folders_are_searched_as_gcc_and_clang_search_them() {
    let finds = |flags: &str, include: &str| builds(&format!("gcc {flags} src/a.c"), include, &[]);
    let right = [
        "-iquote bad -Iz/good",
        "-Ibad -isystem z/good -isystem ./bad",
        "-idirafter bad -isystem z/good",
        "--include-directory=z/good",
        "--include-directory-after bad --include-directory z/good",
        "--sysroot=z -I=/good",
        "--sysroot bad -isysroot z '-I$SYSROOT/good'",
        "-iprefix z/ -iwithprefixbefore good",
        "-Ibad -I- -Iz/good",
        "-Wp,-I,z/good",
        "-Xpreprocessor -Iz/good",
    ];
    for flags in right {
        assert!(finds(flags, "#include <m.h>"), "{flags}");
    }
    for flags in ["", "-iquote z/good", "-Ibad -Iz/good", "-Xlinker -Iz/good", "/Iz/good"] {
        assert!(!finds(flags, "#include <m.h>"), "{flags}");
    }
    assert!(finds("-Ibad -iquote z/good", "#include \"m.h\""));

    let rooted = [("root/usr/include/m.h", UNTIL)];
    assert!(builds("gcc --sysroot=root", "#include <m.h>", &rooted));
    assert!(!builds("gcc --sysroot=root -nostdinc", "#include <m.h>", &rooted));
}

#[test]
#[cfg(unix)]
fn flags_define_and_undefine_macros_in_their_order() {
    let define = "'-Duntil(x)=while(!(x))'";
    let right = [
        "-imacros z/good/m.h",
        "-Iz/good --include=m.h",
        "-Xclang -include -Xclang z/good/m.h",
        "'-Wp,-MD,a.d,-Duntil(x)=while(!(x))'",
        "--define-macro 'until(x)=while(!(x))'",
        &format!("-Uuntil {define}"),
    ];
    for flags in right {
        assert!(builds(&format!("clang {flags}"), "", &[]), "{flags}");
    }
    for flags in ["-U until", "--undefine-macro=until", "-Wp,-Uuntil", "-Duntil"] {
        assert!(!builds(&format!("clang {define} {flags}"), "", &[]), "{flags}");
    }
    assert!(!builds("clang -include-pch z/good/m.h", "", &[]));
}

#[test]
fn commands_for_windows_have_slashes_for_flags_and_backslashes_for_paths() {
    let commands = [
        r"cl.exe /nologo /Iz/good /c src/a.c",
        r"cl -Iz\good /c src\a.c",
        r#""C:\Program Files\VC\CL.EXE" /I "z\good\\" src\a.c"#,
        r"sccache clang-cl /imsvc bad /Iz\good",
        r"clang --driver-mode=cl /external:I z\good",
        r"cl /FIz\good\m.h",
        r#"cl /D"until(x)#while (!(x))""#,
        r"C:\msys\gcc.exe -Iz\good",
    ];
    for command in commands {
        assert!(builds(command, "#include <m.h>", &[]), "{command}");
    }
    assert!(builds("cl /Iz", r"#include <good\m.h>", &[]));
    assert!(!builds(r"cl src\a.c /link /Iz\good", "#include <m.h>", &[]));
}

#[test]
fn response_files_may_name_each_other() {
    let files = [
        ("outer.rsp", "-Wall\r\n@inner.rsp\r\n"),
        ("inner.rsp", "\"-Iz/good\" @missing.rsp"),
        ("endless.rsp", "@endless.rsp @endless.rsp"),
    ];
    for command in ["gcc @outer.rsp", "cl @outer.rsp", "gcc @endless.rsp -Iz/good"] {
        assert!(builds(command, "#include <m.h>", &files), "{command}");
    }
}

#[test]
fn include_next_goes_on_after_the_folder_of_its_header() {
    let next = "#include_next <m.h>";
    let files = [("i1/m.h", next), ("i2/m.h", next), ("i3/m.h", "#include_next \"m.h\"")];
    assert!(builds("gcc -Ii3 -Ii1 -Ii3 -Ii2 -Iz/good -Ibad", "#include <m.h>", &files));
    assert!(!builds("gcc -Ii3 -Ii1 -Ibad -Iz/good", "#include <m.h>", &files));
    let other_name = [("i1/n.h", next), ("i1/m.h", "")];
    assert!(builds("gcc -Ibad -Ii1 -Iz/good", "#include <n.h>", &other_name));
}

#[test]
#[cfg(unix)]
fn a_linked_header_includes_what_lies_beside_the_link() {
    let sandbox = including("<outer.h>")
        .and("src/real/outer.h", "#include \"inner.h\"")
        .and("src/real/inner.h", WRONG)
        .and("links/inner.h", UNTIL);
    std::os::unix::fs::symlink("../src/real/outer.h", sandbox.path("links/outer.h")).unwrap();
    assert_eq!(sandbox.run("check -I links src/a.c").status(), 0);
}

#[test]
fn headers_are_read_in_the_given_encoding_and_compile_commands_are_not() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let sandbox = Sandbox::with("a.c", utf16(&format!("#include <loops.h>\n{BODY}")))
        .and("right/loops.h", utf16(UNTIL))
        .and("loops.h", utf16(WRONG));
    assert_eq!(sandbox.run("check --encoding utf-16le -I right a.c").status(), 0);
    assert_eq!(sandbox.run("check --encoding utf-16le --project . a.c").status(), 1);
    let commands = json!([{"file": "a.c", "command": "cc -Iright a.c"}]);
    let sandbox = sandbox.and("compile_commands.json", commands.to_string());
    assert_eq!(sandbox.run("check --encoding utf-16le --project . a.c").status(), 0);
}
