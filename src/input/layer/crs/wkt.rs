//! The syntax of well-known text.

pub struct Element<'a> {
    keyword: &'a str,
    /// Its texts and numbers, in order.
    values: Vec<&'a str>,
    children: Vec<Element<'a>>,
}

pub fn parse(text: &str) -> Option<Element<'_>> {
    let mut rest = text.trim_start_matches('\u{feff}');
    let keyword = token(&mut rest)?;
    element(keyword, &mut rest, 0)
}

fn token<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = rest.trim_start();
    let (token, after) = match text.strip_prefix('"') {
        Some(quoted) => quoted.split_once('"')?,
        None => text.split_at(text.find([',', '[', ']', '(', ')'])?),
    };
    *rest = after.trim_start();
    Some(token.trim())
}

fn element<'a>(keyword: &'a str, rest: &mut &'a str, depth: usize) -> Option<Element<'a>> {
    const MAX_DEPTH: usize = 16;
    *rest = rest.strip_prefix(['[', '(']).filter(|_| depth < MAX_DEPTH)?;
    let mut own = Element { keyword, values: Vec::new(), children: Vec::new() };
    loop {
        let word = token(rest)?;
        if rest.starts_with(['[', '(']) {
            own.children.push(element(word, rest, depth + 1)?);
        } else {
            own.values.push(word);
        }
        if let Some(after) = rest.strip_prefix([']', ')']) {
            *rest = after.trim_start();
            return Some(own);
        }
        // Two quotes within a text stand for one, and leave no comma here.
        *rest = rest.strip_prefix(',').unwrap_or(rest);
    }
}

impl<'a> Element<'a> {
    pub fn is(&self, keyword: &str) -> bool {
        self.keyword.eq_ignore_ascii_case(keyword)
    }

    pub fn name(&self) -> &'a str {
        self.text(0)
    }

    pub fn text(&self, index: usize) -> &'a str {
        self.values.get(index).copied().unwrap_or_default()
    }

    pub fn number(&self, index: usize) -> Option<f64> {
        self.text(index).parse().ok().filter(|number: &f64| number.is_finite())
    }

    pub fn all(&self, keyword: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.is(keyword))
    }

    pub fn child(&self, keyword: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.is(keyword))
    }

    /// Without a system of heights.
    pub fn horizontal(&self) -> &Self {
        if self.is("COMPD_CS") || self.is("COMPOUNDCRS") { self.children.first().unwrap_or(self) } else { self }
    }

    pub fn epsg_code(&self) -> Option<&'a str> {
        let authority = self.child("AUTHORITY").or(self.child("ID"))?;
        authority.name().eq_ignore_ascii_case("EPSG").then(|| authority.text(1))
    }
}
