//! The frame of every report: the decision, its key figures, then sections.

use hyp_core::internal::printable;
use maud::{DOCTYPE, Markup, PreEscaped, Render, html};

const STYLE: &str = include_str!("style.css");

/// Makes the browser refuse scripts and requests, whatever a name in the page may hold.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

#[derive(Clone, Debug)]
pub(crate) struct Page {
    subject: String,
    headline: String,
    summary: Vec<Markup>,
    figures: Vec<Markup>,
    sections: Vec<Markup>,
}

impl Page {
    /// `subject` says what the page is about, and `headline` what to do or conclude.
    pub(crate) fn new(subject: impl Into<String>, headline: impl Into<String>) -> Self {
        let (subject, headline) = (subject.into(), headline.into());
        Self { subject, headline, summary: Vec::new(), figures: Vec::new(), sections: Vec::new() }
    }

    /// Adds a paragraph under the headline.
    pub(crate) fn paragraph(&mut self, text: &str) {
        self.summary.push(html! { p { (text) } });
    }

    /// Adds a paragraph that the reader must not miss.
    pub(crate) fn notice(&mut self, text: &str) {
        self.summary.push(html! { p.notice { (text) } });
    }

    /// Lists the chosen things under the headline; a long list is folded after its start.
    pub(crate) fn chosen(&mut self, names: &[impl Render]) {
        let (shown, folded) = names.split_at(names.len().min(60));
        let list = |names: &[_]| html! { ul.chosen { @for name in names { li { (name) } } } };
        self.summary.push(html! {
            @if !shown.is_empty() { (list(shown)) }
            @if !folded.is_empty() { details { summary { (crate::number::count(folded.len())) " more" } (list(folded)) } }
        });
    }

    /// Adds a key figure.
    pub(crate) fn figure(&mut self, label: &str, value: &str) {
        self.figures.push(html! { div { dt { (label) } dd { (value) } } });
    }

    /// Adds a section; `caption` may be empty.
    pub(crate) fn section(&mut self, title: &str, caption: &str, body: impl Render) {
        self.sections.push(html! {
            section {
                h2 { (title) }
                @if !caption.is_empty() { p.caption { (caption) } }
                (body)
            }
        });
    }

    pub(crate) fn to_html(&self) -> String {
        let page = html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    title { (self.subject) ": " (self.headline) }
                    style { (PreEscaped(STYLE)) }
                }
                body {
                    header {
                        p.subject { (self.subject) }
                        h1 { (self.headline) }
                        @for part in &self.summary { (part) }
                        dl.figures { @for figure in &self.figures { (figure) } }
                    }
                    main { @for section in &self.sections { (section) } }
                    footer { "Made by hyp " (env!("CARGO_PKG_VERSION")) }
                }
            }
        };
        inert(&page.into_string())
    }
}

/// A browser obeys overrides of the writing direction in a name, so they are shown as escapes, like all control characters.
pub(crate) fn inert(html: &str) -> String {
    Vec::from_iter(html.split('\n').map(|line| printable(line.trim_end_matches('\r')))).join("\n")
}

/// A page for a notebook. In a frame of its own, its styles stay out of the notebook's.
pub fn framed(page: &str) -> String {
    let style = "width: 100%; height: 44rem; border: 0; resize: vertical";
    html! { iframe sandbox title="Report" style=(style) srcdoc=(page) {} }.into_string()
}
