//! The primitives that every section is made of: LEB128 numbers, and byte strings with a length.

/// Bytes that are not what the compiler wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Damaged;

/// A tree of structures and enums in `postcard`'s format, which has the same two primitives.
pub fn encode(value: &impl serde::Serialize) -> Vec<u8> {
    // Only a sequence of unknown length could fail, and no section has one.
    postcard::to_allocvec(value).unwrap_or_default()
}

pub(crate) fn decode<'a, T: serde::Deserialize<'a>>(bytes: &'a [u8]) -> Result<T, Damaged> {
    postcard::from_bytes(bytes).map_err(|_| Damaged)
}

pub trait Put {
    fn put_number(&mut self, number: u64);

    fn put_size(&mut self, size: usize) {
        self.put_number(size as u64);
    }

    fn put_bytes(&mut self, bytes: &[u8]);

    fn put_text(&mut self, text: &str) {
        self.put_bytes(text.as_bytes());
    }

    fn put_list<'a, T>(&mut self, items: &'a [T], mut put: impl FnMut(&mut Self, &'a T)) {
        self.put_size(items.len());
        items.iter().for_each(|item| put(self, item));
    }
}

impl Put for Vec<u8> {
    fn put_number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.push(number as u8);
    }

    fn put_bytes(&mut self, bytes: &[u8]) {
        self.put_size(bytes.len());
        self.extend_from_slice(bytes);
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    /// The most bytes that a number takes.
    pub const NUMBER_SIZE: usize = 10;

    #[inline]
    pub fn number<T: TryFrom<u64>>(&mut self) -> Result<T, Damaged> {
        if let [byte @ ..0x80, rest @ ..] = self.0 {
            self.0 = rest;
            return T::try_from(u64::from(*byte)).map_err(|_| Damaged);
        }
        let mut number = 0;
        for (position, &byte) in self.0.iter().take(Self::NUMBER_SIZE).enumerate() {
            number |= u64::from(byte & 0x7F) << (7 * position);
            if byte < 0x80 {
                self.0 = &self.0[position + 1..];
                return T::try_from(number).map_err(|_| Damaged);
            }
        }
        Err(Damaged)
    }

    pub fn flag(&mut self) -> Result<bool, Damaged> {
        Ok(self.number::<u8>()? != 0)
    }

    pub fn take(&mut self, length: usize) -> Result<&'a [u8], Damaged> {
        self.0.split_off(..length).ok_or(Damaged)
    }

    #[inline]
    pub fn bytes(&mut self) -> Result<&'a [u8], Damaged> {
        let length = self.number()?;
        self.take(length)
    }

    pub fn text(&mut self) -> Result<&'a str, Damaged> {
        str::from_utf8(self.bytes()?).map_err(|_| Damaged)
    }

    pub fn string(&mut self) -> Result<String, Damaged> {
        self.text().map(str::to_owned)
    }

    pub fn list<T>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Result<T, Damaged>,
    ) -> Result<Vec<T>, Damaged> {
        let count: usize = self.number()?;
        // Every item takes a byte, so a damaged count cannot reserve much.
        let mut items = Vec::with_capacity(count.min(self.0.len()));
        for _ in 0..count {
            items.push(read(self)?);
        }
        Ok(items)
    }
}
