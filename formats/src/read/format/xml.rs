//! What the readers of XML share.

use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;

/// The value of the attribute with this name, in any namespace.
pub fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = element.attributes();
    // Looking for repeats takes time that grows with the square of their number.
    attributes.with_checks(false);
    let found = attributes
        .map_while(Result::ok)
        .find(|found| found.key.local_name().as_ref() == name)?;
    let value = found.normalized_value(XmlVersion::Implicit1_0);
    Some(value.map_or_else(|_| found.value.to_string(), Into::into))
}

/// Whether an attribute of the type `xs:boolean` is there, and true. The first edition of
/// ECMA-376 also has `on`.
pub fn is_set(element: &BytesStart, name: &str) -> bool {
    attribute(element, name).is_some_and(|value| matches!(&*value, "1" | "true" | "on"))
}
