/**
 * The built-in methods that are written in Sarus. `T` is the element type and `A` is `fold`'s accumulator. In each
 * text the first function is the method. Each reads its slice's header once, and indexes through `unsized()` only
 * where the bounds follow from its own arithmetic, whatever a closure answers or does.
 */

const WRAPPED = `
always_inline fn wrapped(i: i64, length: i64) -> (at: i64) {
    at = i
    if at.u64() < length.u64() { return }
    at += length
    if at.u64() < length.u64() { return }
    if length == 0 { panic("cannot wrap an index into an empty slice") }
    at = i.rem_euclid(length)
}`;

const CLIPPED = `
always_inline fn clipped(i: i64, length: i64) -> (at: i64) {
    if length == 0 { panic("cannot clip an index into an empty slice") }
    at = i.min(length - 1).max(0)
}`;

const MATCHES = `
// The caller makes sure that the part fits.
always_inline fn matches(text: [u8], at: i64, part: [u8]) -> (is_same: bool) {
    is_same = false
    for i in 0..part.len() {
        if text.unsized()[at + i] != part.unsized()[i] { return }
    }
    is_same = true
}`;

/** An introsort. Every move is a swap, so the elements are a permutation whenever the closure runs or panics. */
const SORT_BY = `
always_inline fn sort_by(self: [T], before: |T, T| -> (bool)) {
    items, length = self.unsized(), self.len()
    run = 12
    if length > run {
        // Elements that only rise, or only fall, need no sorting. On any others this loop soon stops.
        falls = 0
        seen = 1 while seen < length && (falls == 0 || falls == seen - 1) { seen += 1 } : {
            falls += before(items[seen], items[seen - 1]).i64()
        }
        if falls == length - 1 { items[0..length].reverse() }
        if falls == length - 1 || falls == 0 { return }
        split_into_runs(items, length, run, before)
    }
    // No element is now further than a run from its place.
    for i in 1..length {
        item = items[i].copy()
        stop = (i - run).max(0)
        j = i while j > stop && before(item, items[j - 1]) { j -= 1 } : {
            items[j] = items[j - 1]
            items[j - 1] = item
        }
    }
}

// Quicksort, down to short runs. The longer side waits, so at most one side waits for each bit of the length.
always_inline fn split_into_runs(items: &[T], length: i64, run: i64, before: |T, T| -> (bool)) {
    waiting = [[0; 3]; 64].unsized()
    count = 0
    splits_left = 0
    rest = length while rest > 0 { rest >>= 1 } : { splits_left += 2 }
    random = length.u64()
    low, high = 0, length
    while true {
        if high - low <= run {
            if count == 0 { break }
            count -= 1
            low, high, splits_left = waiting[count][0], waiting[count][1], waiting[count][2]
        } else if splits_left == 0 {
            heapsort(items, low, high, before)
            low = high
        } else {
            splits_left -= 1
            // The pivot is the median of three elements picked at random, so no common order is slow.
            for k in low..low + 3 {
                random = random * 6364136223846793005u64 + 1442695040888963407u64
                swap(items, k, k + ((random >> 32) * (high - k).u64() >> 32).i64())
            }
            for k in 0..3 {
                at = low + (k & 1)
                swap(items, at, at + before(items[at + 1], items[at]).i64())
            }
            swap(items, low, low + 1)
            pivot = items[low]
            // A pivot that equals the element before the range is its least: its equals are put first, and are done.
            if low > 0 && !before(items[low - 1], pivot) {
                low = partition(items, low + 1, high, |item| { !before(pivot, item) })
                continue
            }
            middle = partition(items, low + 1, high, |item| { before(item, pivot) }) - 1
            swap(items, low, middle)
            if middle - low < high - middle {
                waiting[count][0], waiting[count][1], high = middle + 1, high, middle
            } else {
                waiting[count][0], waiting[count][1], low = low, middle, middle + 1
            }
            waiting[count][2] = splits_left
            count += 1
        }
    }
}

// Small elements are swapped whatever the answer, which costs less than a branch that cannot be predicted.
always_inline fn partition(items: &[T], low: i64, high: i64, goes_first: |T| -> (bool)) -> (end: i64) {
    end = low
    for i in low..high {
        is_first = goes_first(items[i])
        if T::size <= 64 || is_first { swap(items, i, end) }
        end += is_first.i64()
    }
}

// One loop builds the heap and then empties it, so the closure is expanded only twice.
always_inline fn heapsort(items: &[T], low: i64, high: i64, before: |T, T| -> (bool)) {
    size = high - low
    unbuilt = size / 2
    while size > 1 {
        if unbuilt > 0 {
            unbuilt -= 1
        } else {
            size -= 1
            swap(items, low, low + size)
        }
        parent = unbuilt
        while parent < size / 2 {
            child = 2 * parent + 1
            if child + 1 < size { child += before(items[low + child], items[low + child + 1]).i64() }
            if !before(items[low + parent], items[low + child]) { break }
            swap(items, low + parent, low + child)
            parent = child
        }
    }
}`;

const SWAP = `
always_inline fn swap(items: &[T], i: i64, j: i64) {
    item = items[i].copy()
    items[i] = items[j]
    items[j] = item
}`;

export const LIBRARY_TEXTS: Readonly<Record<string, string>> = {
  get_wrap: `
always_inline fn get_wrap(self: [T], i: i64) -> (item: T) {
    item = self.unsized()[wrapped(i, self.len())]
}${WRAPPED}`,

  set_wrap: `
always_inline fn set_wrap(self: [T], i: i64, item: T) {
    at = wrapped(i, self.len())
    self.unsized()[at] = item
}${WRAPPED}`,

  get_clip: `
always_inline fn get_clip(self: [T], i: i64) -> (item: T) {
    item = self.unsized()[clipped(i, self.len())]
}${CLIPPED}`,

  set_clip: `
always_inline fn set_clip(self: [T], i: i64, item: T) {
    at = clipped(i, self.len())
    self.unsized()[at] = item
}${CLIPPED}`,

  map: `
always_inline fn map(self: [T], change: |T| -> (T)) {
    items = self.unsized()
    for i in 0..self.len() { items[i] = change(items[i]) }
}`,

  fold: `
always_inline fn fold(self: [T], start: A, combine: |A, T| -> (A)) -> (total: A) {
    total = start
    for item in self { total = combine(total, item) }
}`,

  filter: `
always_inline fn filter(self: [T], keeps: |T| -> (bool)) {
    whole = self[..]
    items = whole.unsized()
    kept = 0
    for i in 0..whole.len() {
        if keeps(items[i]) {
            items[kept] = items[i]
            kept += 1
        }
    }
    self = whole[..kept]
}`,

  fill: `
always_inline fn fill(self: [T], item: T) {
    items = self.unsized()
    for i in 0..self.len() { items[i] = item }
}`,

  reverse: `
always_inline fn reverse(self: [T]) {
    items, length = self.unsized(), self.len()
    for i in 0..length / 2 { swap(items, i, length - 1 - i) }
}${SWAP}`,

  sort_by: SORT_BY + SWAP,

  sort: `
always_inline fn sort(self: [T]) {
    self.sort_by(|a, b| { a < b })
}`,

  sort_floats: `
always_inline fn sort(self: [T]) {
    items, numbers = self.unsized(), self.len()
    i = numbers while i > 0 { i -= 1 } : {
        if items[i - 1].is_nan() {
            numbers -= 1
            swap(items, i - 1, numbers)
        }
    }
    self[..numbers].sort_by(|a, b| { a < b })
}${SWAP}`,

  starts_with: `
always_inline fn starts_with(self: [u8], part: [u8]) -> (does: bool) {
    does = part.len() <= self.len() && matches(self, 0, part)
}${MATCHES}`,

  ends_with: `
always_inline fn ends_with(self: [u8], part: [u8]) -> (does: bool) {
    does = part.len() <= self.len() && matches(self, self.len() - part.len(), part)
}${MATCHES}`,

  find: `
always_inline fn find(self: [u8], part: [u8]) -> (offset: i64) {
    offset = 0 while offset <= self.len() - part.len() { offset += 1 } : {
        if matches(self, offset, part) { return }
    }
    offset = -1
}${MATCHES}`,

  rfind: `
always_inline fn rfind(self: [u8], part: [u8]) -> (offset: i64) {
    offset = (self.len() - part.len()).max(-1)
    while offset >= 0 && !matches(self, offset, part) { offset -= 1 }
}${MATCHES}`,
};
