//! Finds the variables that a message selects on.

use fluent::{FluentResource, concurrent::FluentBundle};
use fluent_syntax::ast::{Expression, InlineExpression, Pattern, PatternElement};

/// Also those of the messages that it refers to, down to this depth, so that a circle ends.
const DEPTH: u8 = 8;

pub(crate) fn of<'a>(pattern: &'a Pattern<&str>, bundle: &'a FluentBundle<FluentResource>) -> Vec<&'a str> {
    let mut search = Search { bundle, found: Vec::new() };
    search.pattern(pattern, DEPTH);
    search.found
}

struct Search<'a> {
    bundle: &'a FluentBundle<FluentResource>,
    found: Vec<&'a str>,
}

impl<'a> Search<'a> {
    fn pattern(&mut self, pattern: &'a Pattern<&str>, depth: u8) {
        for element in &pattern.elements {
            match element {
                PatternElement::TextElement { .. } => {}
                PatternElement::Placeable { expression: Expression::Inline(inline) } => {
                    self.inline(inline, false, depth)
                }
                PatternElement::Placeable { expression: Expression::Select { selector, variants } } => {
                    self.inline(selector, true, depth);
                    for variant in variants {
                        self.pattern(&variant.value, depth);
                    }
                }
            }
        }
    }

    fn inline(&mut self, inline: &'a InlineExpression<&str>, selects: bool, depth: u8) {
        match inline {
            InlineExpression::VariableReference { id } if selects => self.found.push(id.name),
            InlineExpression::FunctionReference { arguments, .. } => {
                for argument in &arguments.positional {
                    self.inline(argument, true, depth);
                }
            }
            InlineExpression::MessageReference { id, .. } if depth > 0 => {
                if let Some(pattern) = self.bundle.get_message(id.name).and_then(|message| message.value()) {
                    self.pattern(pattern, depth - 1);
                }
            }
            _ => {}
        }
    }
}
