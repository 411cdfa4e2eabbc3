//! Environment variables.

use core::ffi::CStr;

use crate::system::ProcessString;

#[derive(Clone, Copy)]
pub struct Environment(pub &'static [ProcessString]);

impl Environment {
    pub fn get(self, name: &str) -> Option<&'static [u8]> {
        let mut entries = self.0.iter().map(|&entry| <&CStr>::from(entry).to_bytes());
        entries.find_map(|entry| entry.strip_prefix(name.as_bytes())?.strip_prefix(b"="))
    }

    /// Whether the locale's name, such as `de_DE.UTF-8@euro`, has UTF-8 as its character set.
    pub fn is_utf8(self) -> bool {
        let mut locales = ["LC_ALL", "LC_CTYPE", "LANG"]
            .iter()
            .filter_map(|name| self.get(name));
        let locale: &[u8] = locales
            .find(|locale| !locale.is_empty())
            .unwrap_or_default();
        let charset: &[u8] = locale
            .split(|&byte| byte == b'.' || byte == b'@')
            .nth(1)
            .unwrap_or_default();
        charset.eq_ignore_ascii_case(b"utf-8") || charset.eq_ignore_ascii_case(b"utf8")
    }
}
