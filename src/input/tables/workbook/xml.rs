//! Walks a part's XML once, element by element, in bounded memory. Names are compared without their prefixes.

use std::borrow::Cow;
use std::io::{self, BufReader, Read, Take};
use std::str::FromStr;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::Fault;
use crate::input::tables::limits::{Limit, MAX_ROW_BYTES, MAX_XML_DEPTH};

pub struct Xml<'a> {
    reader: Reader<Take<BufReader<Box<dyn Read + 'a>>>>,
    buffer: Vec<u8>,
    /// How many elements are open.
    depth: usize,
}

pub struct Element {
    start: BytesStart<'static>,
    depth: usize,
}

impl Element {
    pub fn name(&self) -> &str {
        self.start.local_name().into_inner()
    }

    pub fn attribute(&self, name: &str) -> Result<Option<Cow<'_, str>>, Fault> {
        for attribute in self.start.attributes().with_checks(false) {
            let attribute = attribute.map_err(Fault::damaged)?;
            if attribute.key.local_name().into_inner() == name {
                return attribute.normalized_value(XmlVersion::Implicit1_0).map(Some).map_err(Fault::damaged);
            }
        }
        Ok(None)
    }

    /// Empty if it is missing.
    pub fn text_attribute(&self, name: &str) -> Result<Cow<'_, str>, Fault> {
        Ok(self.attribute(name)?.unwrap_or_default())
    }

    pub fn number_attribute<T: FromStr>(&self, name: &str) -> Result<Option<T>, Fault> {
        let parse = |text: Cow<str>| text.trim().parse().map_err(|_| Fault::damaged(format!("{name} is {text}")));
        self.attribute(name)?.map(parse).transpose()
    }
}

impl<'a> Xml<'a> {
    pub fn new(source: impl Read + 'a) -> Self {
        let source: Box<dyn Read> = Box::new(source);
        let mut reader = Reader::from_reader(BufReader::with_capacity(1 << 16, source).take(0));
        reader.config_mut().expand_empty_elements = true;
        Self { reader, buffer: Vec::new(), depth: 0 }
    }

    pub fn root(&mut self) -> Result<Element, Fault> {
        loop {
            if let Event::Start(start) = self.event()? {
                return Ok(Element { start: start.into_owned(), depth: 1 });
            }
        }
    }

    /// The next element directly in `parent`.
    pub fn child(&mut self, parent: &Element) -> Result<Option<Element>, Fault> {
        self.next_within(parent, parent.depth + 1)
    }

    /// The next element anywhere in `ancestor`.
    pub fn descendant(&mut self, ancestor: &Element) -> Result<Option<Element>, Fault> {
        self.next_within(ancestor, MAX_XML_DEPTH)
    }

    pub fn skip(&mut self, element: &Element) -> Result<(), Fault> {
        self.next_within(element, element.depth).map(drop)
    }

    fn next_within(&mut self, outer: &Element, deepest: usize) -> Result<Option<Element>, Fault> {
        while self.depth >= outer.depth {
            let depth = self.depth + 1;
            if let Event::Start(start) = self.event()?
                && depth <= deepest
            {
                return Ok(Some(Element { start: start.into_owned(), depth }));
            }
        }
        if self.depth == 0 {
            // The archive tests a part's checksum at its end.
            io::copy(self.reader.get_mut().get_mut(), &mut io::sink()).map_err(Fault::damaged)?;
        }
        Ok(None)
    }

    /// Adds all the text in `element` to `text`, with a space for each of the elements named in `spaces`.
    pub fn read_text(&mut self, element: &Element, spaces: &[&str], text: &mut String) -> Result<(), Fault> {
        while self.depth >= element.depth {
            match self.event()? {
                Event::Text(part) => text.push_str(&part),
                Event::CData(part) => text.push_str(&part),
                Event::GeneralRef(reference) => match reference.resolve_char_ref().map_err(Fault::damaged)? {
                    Some(character) => text.push(character),
                    None => text.push_str(
                        resolve_predefined_entity(&reference).ok_or_else(|| Fault::damaged("an unknown XML entity"))?,
                    ),
                },
                Event::Start(start) if spaces.contains(&start.local_name().into_inner()) => text.push(' '),
                _ => {}
            }
            Limit::RowLength.check(text.len(), MAX_ROW_BYTES)?;
        }
        Ok(())
    }

    fn event(&mut self) -> Result<Event<'_>, Fault> {
        self.buffer.clear();
        self.reader.get_mut().set_limit(MAX_ROW_BYTES as u64);
        let event = self.reader.read_event_into(&mut self.buffer);
        if self.reader.get_ref().limit() == 0 {
            return Err(Limit::RowLength.into());
        }
        let event = event.map_err(Fault::damaged)?;
        match event {
            Event::Start(_) => self.depth += 1,
            Event::End(_) => self.depth = self.depth.saturating_sub(1),
            Event::Eof => return Err(Fault::damaged("a part of it ends early")),
            _ => {}
        }
        Limit::XmlDepth.check(self.depth, MAX_XML_DEPTH)?;
        Ok(event)
    }
}
