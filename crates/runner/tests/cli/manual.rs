//! The manual's links lead somewhere, and its picture is current.

use std::path::{Path, PathBuf};

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::sandbox::{Sandbox, files_under, project};

struct Link {
    target: String,
    /// The link's text, if that is a name in backticks.
    code: Option<String>,
}

fn events(page: &str) -> Vec<Event<'_>> {
    Parser::new_ext(page, Options::ENABLE_TABLES).collect()
}

fn links(page: &str) -> Vec<Link> {
    let link = |pair: &[Event]| match pair {
        [Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }), text] => {
            let code = if let Event::Code(code) = text { Some(code.to_string()) } else { None };
            Some(Link { target: dest_url.to_string(), code })
        }
        _ => None,
    };
    events(page).windows(2).filter_map(link).collect()
}

/// The anchors that GitHub gives the headings.
fn anchors(page: &str) -> Vec<String> {
    let mut anchors = Vec::new();
    let mut words = String::new();
    for event in events(page) {
        match event {
            Event::Start(Tag::Heading { .. }) => words.clear(),
            Event::Text(text) | Event::Code(text) => words += &text.to_lowercase(),
            Event::End(TagEnd::Heading(_)) => {
                words.retain(|letter| letter.is_alphanumeric() || " -_".contains(letter));
                anchors.push(words.replace(' ', "-"));
            }
            _ => {}
        }
    }
    anchors
}

fn fault(page: &Path, link: &Link) -> Option<&'static str> {
    let (name, anchor) = link.target.split_once('#').unwrap_or((&link.target, ""));
    let path = if name.is_empty() { page.into() } else { page.with_file_name(name) };
    let content = std::fs::read_to_string(&path).unwrap_or_default();
    let defines =
        |name: &String| ["(", "<"].iter().any(|next| content.contains(&format!("fn {name}{next}")));
    if !path.exists() {
        Some("no such file")
    } else if !anchor.is_empty() && !anchors(&content).contains(&anchor.into()) {
        Some("no such heading")
    } else if name.ends_with(".rs") && !link.code.iter().all(defines) {
        Some("no such function")
    } else {
        None
    }
}

#[test]
fn each_link_leads_to_a_file_and_to_the_heading_or_function_that_it_names() {
    let docs = project("docs");
    let mut pages: Vec<PathBuf> = files_under(&docs).iter().map(|name| docs.join(name)).collect();
    pages.push(project("README.md"));
    let mut count = 0;
    for page in pages {
        for link in links(&std::fs::read_to_string(&page).unwrap()) {
            assert_eq!(fault(&page, &link), None, "{}: {}", page.display(), link.target);
            count += 1;
        }
    }
    assert!(count > 100, "{count}");
}

#[test]
fn the_picture_in_the_readme_is_what_its_command_draws() {
    let sandbox = Sandbox::new();
    let example =
        |name: &str| std::fs::read_to_string(project("examples/shop").join(name)).unwrap();
    for name in ["orders.csv", "changeovers.csv"] {
        sandbox.write(name, example(name));
    }
    sandbox.succeeds("solve orders.csv --setups changeovers.csv --gantt schedule.svg");
    assert_eq!(sandbox.read("schedule.svg"), example("schedule.svg"));
}
