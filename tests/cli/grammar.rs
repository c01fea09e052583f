//! Runs `lrmend grammar` as a user would, and checks the pages about grammars against it.

use expect_test::expect;

use crate::sandbox::Sandbox;

const SUM: &str = "token Number \"number\" = /[0-9]+/;
trivia Space = /\\s+/;
precedence { left 10 '+'; }
start Sum = Sum '+' Sum | '(' Sum ')' | Number;
";
const DANGLING: &str = "start Stmt = 'if' Stmt ('else' Stmt)? | 'x';\nspare = 'x';\n";

#[test]
fn check_reports_warnings_conflicts_and_size() {
    Sandbox::with("if.lrm", DANGLING).run("grammar check if.lrm").is(expect![[r#"
        warning: rule `spare` is never used
           ,-[if.lrm:2:1]
         2 | spare = 'x';
           : ^^^^^
           `----

        error: conflict before 'else': end `Stmt` or continue `Stmt`?
           ,-[if.lrm:1:14]
         1 | start Stmt = 'if' Stmt ('else' Stmt)? | 'x';
           :              ^^^^^^^^^^^^^^^^^^^^^^^^
           :                          `-| reduce: Stmt = 'if' Stmt •
           :                            | shift: Stmt = 'if' Stmt • 'else' Stmt
           `----
          help: this has two readings: 'if' 'if' Stmt • 'else' Stmt
                  reduce: Stmt['if' Stmt['if' Stmt] • 'else' Stmt]
                  shift:  Stmt['if' Stmt['if' Stmt • 'else' Stmt]]
                to reduce, and leave the token to what comes after, write `%reduce 'else'` after the alternative of `Stmt = 'if' Stmt`
                to shift, and take the longer match, write `%shift` before 'else' in `Stmt`
                or let the parser try both: `conflicts { prefer Stmt; }`

        if.lrm: 3 tokens, 1 rule, 3 productions, 7 states (canonical LR(1): 12), conflicts: 1 shift/reduce, 0 reduce/reduce
        [status 1]
    "#]]);
}

#[test]
fn check_reports_errors_and_unreadable_files() {
    let sandbox = Sandbox::with("bad.lrm", "start S = Missing;\n");
    sandbox.run("grammar check bad.lrm").is(expect![[r#"
        error: `Missing` is not a rule or a token
           ,-[bad.lrm:1:11]
         1 | start S = Missing;
           :           ^^^^^^^
           `----
          help: declare it, or write 'Missing' for the literal text

        [status 1]
    "#]]);
    sandbox.run("grammar check absent.lrm").is(expect![[r#"
        [stderr]
        error: cannot read absent.lrm: No such file or directory
        [status 2]
    "#]]);
}

#[test]
fn a_warning_alone_is_no_failure() {
    let sandbox = Sandbox::with("a.lrm", "token Idle; start S = 'a';");
    assert_eq!(sandbox.run("grammar check a.lrm").status(), 0);
}

#[test]
fn dialects_and_the_limit_can_be_set() {
    let sandbox = Sandbox::with("a.lrm", "dialect sums; start S = 'a' | [sums] S '+' S;");
    assert_eq!(sandbox.run("grammar check a.lrm").status(), 1);
    assert_eq!(sandbox.run("grammar check a.lrm --without sums").status(), 0);
    sandbox.run("grammar check a.lrm --without other").is(expect![[r#"
        [stderr]
        error: the grammar has no dialect `other`
        [status 2]
    "#]]);
    sandbox.run("grammar check a.lrm --max-automaton 10").is(expect![[r#"
        error: the grammar's automaton is larger than the limit of 10 items
           ,-[a.lrm:1:1]
         1 | dialect sums; start S = 'a' | [sums] S '+' S;
           : ^
           `----
          help: raise it with `Grammar::with_automaton_limit` or `--max-automaton`

        [status 1]
    "#]]);
}

#[test]
fn table_as_a_list_with_a_run_time_decision() {
    let grammar = "token Op; precedence { runtime Op; } start E = E Op E | 'n';";
    Sandbox::with("e.lrm", grammar).run("grammar table e.lrm --format list").is(expect![[r#"
        Productions
          0  E = E Op E
          1  E = 'n'
          2  start E = E

        State 0
          start E = • E
            shift 1  on 'n'
            go to 2  on E

        State 1
          E = 'n' •
            reduce 1  on $ Op

        State 2
          E = E • Op E
          start E = E •
            accept   on $
            shift 3  on Op

        State 3
          E = E Op • E
            shift 1  on 'n'
            go to 4  on E

        State 4
          E = E • Op E
          E = E Op E •
            reduce 0             on $
            shift 3 or reduce 0  on Op
        [status 0]
    "#]]);
}

#[test]
fn a_table_with_conflicts_is_shown_but_not_saved() {
    let sandbox = Sandbox::with("if.lrm", DANGLING);
    let shown = sandbox.run("grammar table if.lrm");
    assert!(shown.stdout().contains("ACTION") && shown.stderr().contains("conflict"));
    assert_eq!(shown.status(), 1);
    assert_eq!(sandbox.run("grammar table if.lrm --save if.table").status(), 1);
    assert!(!sandbox.path("if.table").exists());
}

#[test]
fn a_saved_table_stands_for_its_grammar() {
    let sandbox = Sandbox::with("sum.lrm", SUM).and("input", "1 + (2");
    assert_eq!(sandbox.run("grammar table sum.lrm --save sum.table").to_string(), "[status 0]\n");
    for command in
        ["grammar table *", "grammar graph *", "grammar trace * input", "check input --grammar *"]
    {
        let run = |file| sandbox.run(&command.replace('*', file)).to_string();
        assert_eq!(run("sum.table"), run("sum.lrm"));
    }
    sandbox.run("grammar table sum.lrm --save ./sum.lrm").is(expect![[r#"
        [stderr]
        error: cannot write ./sum.lrm: it is the grammar itself
        [status 2]
    "#]]);
    let cut = sandbox.read("sum.table")[..100].to_vec();
    sandbox.and("cut.table", cut).run("grammar check cut.table").is(expect![[r#"
        [stderr]
        error: cannot read cut.table: the saved table is damaged (bad checksum)
        [status 2]
    "#]]);
}

#[test]
fn graph_escapes_its_labels() {
    let grammar = r#"start S = '"\\' '&lt;\u{1b}';"#;
    Sandbox::with("s.lrm", grammar).run("grammar graph s.lrm").is(expect![[r#"
        digraph automaton {
          rankdir=LR;
          node [shape=box, fontname=monospace, fontsize=10];
          edge [fontname=monospace, fontsize=10];
          0 [label="0\nstart S = • S\l", style=bold];
          0 -> 1 [label="'\"\\\\'"];
          0 -> 2 [label="S", style=dashed];
          1 [label="1\nS = '\"\\\\' • '&amp;lt;\\u{1b}'\l"];
          1 -> 3 [label="'&amp;lt;\\u{1b}'"];
          2 [label="2\nstart S = S •\l", peripheries=2];
          3 [label="3\nS = '\"\\\\' '&amp;lt;\\u{1b}' •\l  reduce S on $\l"];
        }
        [status 0]
    "#]]);
}

#[test]
fn trace_shows_deleted_tokens_as_text() {
    Sandbox::with("sum.lrm", SUM).pipe("1 \u{1b} + 2", "grammar trace sum.lrm -").is(expect![[
        r#"
        Stack                   Input           Action
        0                       1 \u{1b} + 2 $  shift 1
        0 Number 1              \u{1b} + 2 $    repair: delete Unknown
        0 Number 1              + 2 $           reduce Sum = Number
        0 Sum 3                 + 2 $           shift 5
        0 Sum 3 '+' 5           2 $             shift 1
        0 Sum 3 '+' 5 Number 1  $               reduce Sum = Number
        0 Sum 3 '+' 5 Sum 7     $               reduce Sum = Sum '+' Sum
        0 Sum 3                 $               accept
        [stderr]
        <stdin>:1:3: error: unexpected `\u{1b}` (fix: remove `\u{1b}`) [guessed]
        [status 1]
    "#
    ]]);
}

#[test]
fn trace_rows_stay_short() {
    let sandbox = Sandbox::with("sum.lrm", SUM).and("deep", "(".repeat(300) + &"1".repeat(300));
    let run = sandbox.run("grammar trace sum.lrm deep");
    assert!(run.stdout().ends_with("accept\n") && run.stdout().lines().all(|it| it.len() < 150));
}

#[test]
fn trace_needs_a_lexer_and_a_known_start() {
    let sandbox = Sandbox::with("a.lrm", "token A; start S = A;").and("input", "b");
    let sandbox = sandbox.and("b.lrm", "start A = 'a'; start B = 'b';");
    sandbox.run("grammar trace a.lrm input").is(expect![[r#"
        [stderr]
        error: a.lrm needs a lexer of its own; give each token a pattern, as in `token Number = /[0-9]+/;`
        [status 2]
    "#]]);
    sandbox.run("grammar trace b.lrm input --start C").is(expect![[r#"
        [stderr]
        error: `C` is no start rule; the grammar has A, B
        [status 2]
    "#]]);
    sandbox.run("grammar trace b.lrm input --start B").is(expect![[r#"
        Stack    Input  Action
        1        b $    shift 4
        1 'b' 4  $      reduce B = 'b'
        1 B 5    $      accept
        [status 0]
    "#]]);
}

#[test]
fn an_imported_grammar_can_be_checked() {
    let sandbox = Sandbox::with("a.y", "%left '+'\n%%\ne: e '+' e { $$ = $1; } | 'n';\n");
    let imported = sandbox.run("grammar import a.y");
    sandbox.pipe(imported.stdout(), "grammar check -").is(expect![[r#"
        <stdin>: 2 tokens, 1 rule, 2 productions, 5 states (canonical LR(1): 5), no conflicts
        [status 0]
    "#]]);
    sandbox.pipe("%%\na: b;", "grammar import -").is(expect![[r#"
        [stderr]
        error: `b` is not a token and has no rules
           ,-[<stdin>:2:4]
         2 | a: b;
           :    ^
           `----

        [status 1]
    "#]]);
}

fn blocks<'p>(page: &'p str, language: &str) -> Vec<&'p str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

#[test]
fn every_grammar_in_the_reference_builds_with_no_warning() {
    let grammars = blocks(include_str!("../../docs/notation.md"), "lrm");
    assert!(grammars.len() >= 10);
    for text in grammars {
        let grammar = lrmend_gen::Grammar::parse(text).expect(text);
        assert_eq!(grammar.warnings(), [], "{text}");
        grammar.table().expect(text);
    }
}

#[test]
fn a_grammar_imported_with_its_lexer_reads_text() {
    let sandbox = Sandbox::with("a.y", "%token NUM\n%%\nlist: %empty | list NUM ';';\n")
        .and("a.l", "%%\n[0-9]+ return NUM;\n\";\" return ';';\n[ \\n]+ ;\n");
    assert_eq!(sandbox.run("grammar import a.y --lexer gone.l").status(), 2);
    let grammar = sandbox.run("grammar import a.y --lexer a.l");
    let run = sandbox
        .and("a.lrm", grammar.stdout())
        .pipe("1;\n23\n4;\n", "fix --guess --grammar a.lrm -");
    assert_eq!(run.stdout(), "1;\n23;\n4;\n", "{grammar}{run}");
}

/// The recipes use every way of steering the lexer and of settling a conflict.
fn recipes() -> impl Iterator<Item = (&'static str, &'static str)> {
    let page = include_str!("../../docs/recipes.md");
    blocks(page, "lrm").into_iter().zip(blocks(page, "text"))
}

fn recipe_with(declaration: &str) -> Sandbox {
    Sandbox::with("a.lrm", recipes().find(|it| it.0.contains(declaration)).unwrap().0)
}

#[test]
fn a_trace_follows_every_recipe_to_its_end() {
    assert!(recipes().count() >= 10);
    for (grammar, texts) in recipes() {
        for line in texts.lines() {
            // What is typed stands between `«` and `→`.
            let text = line.split("   ⇒").next().unwrap().replace('⏎', "\n").replace('«', "");
            let text: String = text.split(['→', '»']).step_by(2).collect();
            let run = Sandbox::with("a.lrm", grammar).pipe(&text, "grammar trace a.lrm -");
            assert!(run.stdout().ends_with("accept\n"), "{text}\n{run}");
            assert_eq!(run.status(), i32::from(line.contains('«')), "{text}\n{run}");
        }
    }
}

#[test]
fn a_trace_shows_layout_tokens_and_the_side_that_a_trial_took() {
    recipe_with("automatic Semi").pipe("a\n++b", "grammar trace a.lrm -").is(expect![[r#"
        Stack                     Input                   Action
        0                         a ‹Semi› ++ b ‹Semi› $  shift 1
        0 Name 1                  ‹Semi› ++ b ‹Semi› $    reduce Expr = Name
        0 Expr 9                  ‹Semi› ++ b ‹Semi› $    shift 18
        0 Expr 9 Semi 18          ++ b ‹Semi› $           reduce Stmt = Expr Semi
        0 Stmt 7                  ++ b ‹Semi› $           reduce Stmt+ = Stmt
        0 Stmt+ 8                 ++ b ‹Semi› $           shift 5
        0 Stmt+ 8 '++' 5          b ‹Semi› $              shift 1
        0 Stmt+ 8 '++' 5 Name 1   ‹Semi› $                reduce Expr = Name
        0 Stmt+ 8 '++' 5 Expr 16  ‹Semi› $                reduce Expr = '++' Expr
        0 Stmt+ 8 Expr 9          ‹Semi› $                shift 18
        0 Stmt+ 8 Expr 9 Semi 18  $                       reduce Stmt = Expr Semi
        0 Stmt+ 8 Stmt 17         $                       reduce Stmt+ = Stmt+ Stmt
        0 Stmt+ 8                 $                       reduce File = Stmt+
        0 File 6                  $                       accept
        [status 0]
    "#]]);
    let reductions = |text| {
        let run = recipe_with("prefer Variable").pipe(text, "grammar trace a.lrm -");
        ["Variable", "Parameter"].map(|it| run.stdout().matches(&format!("reduce {it} =")).count())
    };
    assert_eq!(["(a, b);", "(a, b) => c;"].map(reductions), [[2, 0], [1, 2]]);
}

#[test]
fn the_table_and_the_graph_show_choices() {
    let grammar =
        "conflicts { prefer A B; }\nstart S = A 'x' | B 'x' %adjacent 'y';\nA = 'a';\nB = 'a';";
    let sandbox = Sandbox::with("a.lrm", grammar);
    let lines = |call: &str, part: &str| -> String {
        let run = sandbox.run(&format!("grammar {call} a.lrm"));
        run.stdout().split_inclusive('\n').filter(|it| it.contains(part)).collect()
    };
    let shown = [
        lines("table", "|"),
        lines("table --format list", "else"),
        lines("graph", "?"),
        lines("graph", "=red"),
    ];
    expect![[r#"
        State  $    'x'    'y'              'a'  |  S  A  B
        0                                   s1   |  2  3  4
        1           r3|r4                        |
        2      acc                               |
        3           s5                           |
        4           s6                           |
        5      r0                                |
        6                  adjacent?s7:err       |
        7      r1                                |
            try reduce 3, else reduce 4  on 'x'
            shift 7 if adjacent, else error  on 'y'
          1 [label="1\nA = 'a' •\lB = 'a' •\l  reduce A on 'x'?\l  reduce B on 'x'?\l"];
          6 -> 7 [label="'y'", color=red, fontcolor=red];
    "#]]
    .assert_eq(&shown.concat());
}

/// The page shows each file with `cat` before a command uses it.
#[test]
fn the_page_on_the_tools_shows_their_real_output() {
    let mut sandbox = Sandbox::with("empty", "");
    let transcript = blocks(include_str!("../../docs/grammar-tools.md"), "console").concat();
    for step in format!("\n{transcript}").split("\n$ ").skip(1) {
        let (command, shown) = step.split_once('\n').unwrap();
        if let Some(name) = command.strip_prefix("cat ") {
            sandbox = sandbox.and(name, shown);
        } else {
            let run = sandbox.run(command.strip_prefix("lrmend ").unwrap());
            assert_eq!([run.stdout(), run.stderr()].concat().trim_end(), shown.trim_end());
        }
    }
}
