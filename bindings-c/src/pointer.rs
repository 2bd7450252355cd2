//! The pointers that C passes. Their fields are private, so each one has come from a C caller and
//! is covered by the header's contract.

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;
use core::slice;
use core::sync::atomic::{Ordering, compiler_fence};

use crate::status::{Failure, Outcome, Status, require, status};

/// Picks the figure for this target's pointers, as `LCDKIT_BY_POINTER_` does.
pub const fn by_pointer(two: usize, four: usize, eight: usize) -> usize {
    match size_of::<usize>() {
        2 => two,
        4 => four,
        _ => eight,
    }
}

/// What the start of a caller's storage holds.
pub trait State: Sized {
    /// The bytes that the header sets aside for it.
    const RESERVED: usize;
    /// Tells this kind of storage from the others.
    const KEY: u16;
}

/// The first word of a caller's storage.
#[repr(C)]
struct Header {
    /// The low bits of its own address mixed with a key, so that a copy does not pass for a display.
    mark: u16,
    /// How many elements follow the state, and at which offset. A display has no room for these.
    count: u8,
    offset: u8,
}

#[repr(C)]
struct Slot<T> {
    header: Header,
    state: MaybeUninit<T>,
}

/// The key of any storage while a call is under way.
const IN_USE: u16 = 0x3B;

/// A caller's storage.
#[repr(transparent)]
pub struct Handle<T>(*mut Slot<T>);

impl<T> Clone for Handle<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Handle<T> {}

/// Marks a slot as in use, if it holds a display that is not.
#[inline(never)]
fn enter(mark: *mut u16, key: u16) -> Outcome {
    require(!mark.is_null(), Failure::Null)?;
    require(mark.addr().is_multiple_of(align_of::<usize>()), Failure::Storage)?;
    // SAFETY: storage has at least one element, which is a word. No reference covers the mark, so
    // a callback may get here too.
    match unsafe { mark.read_volatile() } ^ mark.addr() as u16 {
        found if found == key => {}
        IN_USE => return Err(Failure::Reentered),
        _ => return Err(Failure::NotInitialised),
    }
    // SAFETY: as above.
    unsafe { mark.write_volatile(mark.addr() as u16 ^ IN_USE) };
    Ok(())
}

/// Marks a slot as ready, and passes on the status of the call that had it.
#[inline(never)]
fn leave(mark: *mut u16, key: u16, status: Status) -> Status {
    // The fences keep an interrupt handler that finds the mark ready from a half-made change.
    compiler_fence(Ordering::SeqCst);
    // SAFETY: `enter` or `fill` has checked the pointer.
    unsafe { mark.write_volatile(mark.addr() as u16 ^ key) };
    status
}

impl<T: State> Handle<T> {
    /// Runs `call` on the state, unless there is none or another call has it.
    pub fn with(&self, call: impl FnOnce(&mut T) -> Outcome) -> Status {
        if let Err(failure) = enter(self.0.cast(), T::KEY) {
            return failure as Status;
        }
        compiler_fence(Ordering::SeqCst);
        // SAFETY: the mark says that `fill` wrote the state here and that nothing else uses it.
        let state = unsafe { (*self.0).state.assume_init_mut() };
        leave(self.0.cast(), T::KEY, status(|| call(state)))
    }

    /// Puts what `make` gives in the storage, followed by `count` of `element`, and returns where
    /// it is. After a failure the storage is as it was.
    ///
    /// # Safety
    ///
    /// The storage has `size` bytes.
    #[inline(always)]
    pub unsafe fn fill<E: Copy>(
        &self,
        size: usize,
        (count, element): (u8, E),
        make: impl FnOnce(Elements<E>) -> T,
    ) -> Outcome<NonNull<T>> {
        const {
            assert!(size_of::<Slot<T>>() <= T::RESERVED, "the header reserves too little");
            assert!(align_of::<Slot<T>>() == align_of::<usize>());
            assert!(T::RESERVED.is_multiple_of(align_of::<E>()) && T::RESERVED <= 0xFF);
        }
        let slot = NonNull::new(self.0).ok_or(Failure::Null)?;
        let spare = size.checked_sub(T::RESERVED).ok_or(Failure::Storage)?;
        require(
            slot.is_aligned() && usize::from(count) <= spare / size_of::<E>().max(1),
            Failure::Storage,
        )?;
        // SAFETY: the storage is aligned and has room for the slot and the elements. The mark shows
        // that no call holds a reference to either.
        unsafe {
            let mark = slot.cast::<u16>();
            require(mark.read_volatile() ^ self.0.addr() as u16 != IN_USE, Failure::Reentered)?;
            let first = slot.byte_add(T::RESERVED).cast::<E>();
            mark.write_volatile(0);
            ((*self.0).header.count, (*self.0).header.offset) = (count, T::RESERVED as u8);
            compiler_fence(Ordering::SeqCst);
            (0..usize::from(count)).for_each(|index| first.add(index).write(element));
            let state = make(Elements(slot.cast(), PhantomData));
            let place = NonNull::from((*self.0).state.write(state));
            leave(self.0.cast(), T::KEY, 0);
            Ok(place)
        }
    }
}

/// An element for each cell, at the end of a caller's storage.
pub struct Elements<E>(NonNull<Header>, PhantomData<E>);

impl<E> Elements<E> {
    fn slice(&self) -> NonNull<[E]> {
        // SAFETY: `Handle::fill` has written these two, and the storage has room for what they say.
        unsafe {
            let (count, offset) = ((*self.0.as_ptr()).count, (*self.0.as_ptr()).offset);
            NonNull::slice_from_raw_parts(self.0.byte_add(offset.into()).cast(), count.into())
        }
    }
}

impl<E> AsRef<[E]> for Elements<E> {
    fn as_ref(&self) -> &[E] {
        // SAFETY: `Handle::fill` has initialised them, and this is the only pointer to them.
        unsafe { self.slice().as_ref() }
    }
}

impl<E> AsMut<[E]> for Elements<E> {
    fn as_mut(&mut self) -> &mut [E] {
        // SAFETY: as in `as_ref`.
        unsafe { self.slice().as_mut() }
    }
}

/// Text that ends at NUL.
#[repr(transparent)]
pub struct Terminated(*const u8);

impl Terminated {
    /// The bytes before the NUL.
    pub fn bytes(&self) -> Outcome<&[u8]> {
        require(!self.0.is_null(), Failure::Null)?;
        let mut length = 0;
        // SAFETY: a NUL comes before the text's memory ends. The volatile read keeps this from
        // becoming a call of `strlen`, which freestanding firmware may lack.
        unsafe {
            while self.0.add(length).read_volatile() != 0 {
                length += 1;
            }
            Ok(slice::from_raw_parts(self.0, length))
        }
    }
}

/// The `length` items from `first`.
///
/// # Safety
///
/// Unless `first` is null, they exist and do not change for `'a`.
pub unsafe fn items<'a, T>(first: *const T, length: usize) -> Outcome<&'a [T]> {
    require(!first.is_null(), Failure::Null)?;
    // SAFETY: the caller's promise.
    Ok(unsafe { slice::from_raw_parts(first, length) })
}

/// Where a result goes.
#[repr(transparent)]
pub struct Out<T>(*mut T);

impl<T> Out<T> {
    /// Stores what `make` gives. It is not called if there is nowhere to store that.
    pub fn set(&self, make: impl FnOnce() -> Outcome<T>) -> Outcome {
        require(!self.0.is_null(), Failure::Null)?;
        let value = make()?;
        // SAFETY: a result pointer that is not null can be written.
        unsafe { self.0.write(value) };
        Ok(())
    }
}
