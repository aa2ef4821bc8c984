//! The fixes of diagnostics, as code actions.

use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, Range, WorkspaceEdit};

use super::service::Finding;

/// Those of each diagnostic that points into the range, if only by a related place.
pub fn code_actions(findings: &[Finding], params: &CodeActionParams) -> CodeActionResponse {
    let kind = CodeActionKind::QUICKFIX;
    let is_wanted = |only: &[CodeActionKind]| only.iter().any(|it| kind.as_str().starts_with(it.as_str()));
    let touches = |range: &Range| range.start <= params.range.end && params.range.start <= range.end;
    let mut actions = Vec::new();
    if !params.context.only.as_deref().is_none_or(is_wanted) {
        return actions;
    }
    for Finding { diagnostic, fixes } in findings {
        let mut related = diagnostic.related_information.iter().flatten();
        if !touches(&diagnostic.range) && !related.any(|place| touches(&place.location.range)) {
            continue;
        }
        for (rank, fix) in fixes.iter().enumerate() {
            let action = CodeAction {
                title: fix.title.clone(),
                kind: Some(kind.clone()),
                diagnostics: Some(vec![diagnostic.clone()]),
                edit: Some(WorkspaceEdit::new(
                    [(params.text_document.uri.clone(), fix.edits.clone())].into(),
                )),
                is_preferred: Some(rank == 0),
                ..Default::default()
            };
            actions.push(action.into());
        }
    }
    actions
}
