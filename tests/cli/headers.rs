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
