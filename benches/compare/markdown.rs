//! Prints headings and tables, and spells figures.

pub fn heading(title: &str) {
    println!("\n## {title}");
}

pub fn paragraph(text: &str) {
    println!("\n{text}");
}

/// Prints a table whose first column holds names and whose others hold figures.
pub fn table<const N: usize>(header: [&str; N], rows: impl IntoIterator<Item = [String; N]>) {
    let mut lines = vec![header.map(str::to_owned)];
    lines.extend(rows);
    let widths: [usize; N] = std::array::from_fn(|column| {
        lines.iter().map(|line| line[column].chars().count()).fold(3, usize::max)
    });
    let rule = |column| if column == 0 { "---" } else { "--:" };
    lines.insert(1, std::array::from_fn(|at| format!("{:->1$}", rule(at), widths[at])));
    println!();
    for line in lines {
        print!("| {:<1$} |", line[0], widths[0]);
        for (cell, width) in line.iter().zip(widths).skip(1) {
            print!(" {cell:>width$} |");
        }
        println!();
    }
}

pub fn milliseconds(seconds: f64) -> String {
    format!("{} ms", figure(seconds * 1e3))
}

pub fn megabytes(bytes: f64) -> String {
    format!("{} MB", figure(bytes / 1e6))
}

pub fn ratio(numerator: f64, denominator: f64) -> String {
    format!("{}×", figure(numerator / denominator))
}

/// The share of the answers that are yes.
pub fn share(answers: impl IntoIterator<Item = bool>) -> String {
    match answers.into_iter().fold((0, 0), |(yes, all), it| (yes + u32::from(it), all + 1)) {
        (_, 0) => "-".to_owned(),
        (yes, all) => format!("{:.1}%", 100.0 * f64::from(yes) / f64::from(all)),
    }
}

/// About three significant digits, which is more than the clock is good for.
pub fn figure(value: f64) -> String {
    let decimals = [100.0, 10.0, 1.0].iter().filter(|&&bound| value.abs() < bound).count();
    format!("{value:.decimals$}")
}
