//! The pointers that C passes. Their fields are private, so each one has come from a C caller and
//! is covered by the header's contract.

use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::{self, NonNull};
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

/// What a caller's storage starts with.
#[repr(C)]
struct Slot<T> {
    /// The low bits of its own address mixed with a key, so that a copy does not pass for a display.
    mark: u16,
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
fn enter<T: State>(mark: *mut u16) -> Outcome {
    require(!mark.is_null(), Failure::Null)?;
    require(mark.addr().is_multiple_of(align_of::<usize>()), Failure::Storage)?;
    // SAFETY: storage has at least one element, which is a word. No reference covers the mark, so
    // a callback may get here too.
    match unsafe { mark.read_volatile() } ^ mark.addr() as u16 {
        found if found == T::KEY => {}
        IN_USE => return Err(Failure::Reentered),
        _ => return Err(Failure::NotInitialised),
    }
    // SAFETY: as above.
    unsafe { mark.write_volatile(mark.addr() as u16 ^ IN_USE) };
    Ok(())
}

/// Marks a slot as ready, and passes on the status of the call that had it.
#[inline(never)]
fn leave<T: State>(mark: *mut u16, status: Status) -> Status {
    // The fences keep an interrupt handler that finds the mark ready from a half-made change.
    compiler_fence(Ordering::SeqCst);
    // SAFETY: `enter` or `fill` has checked the pointer.
    unsafe { mark.write_volatile(mark.addr() as u16 ^ T::KEY) };
    status
}

impl<T: State> Handle<T> {
    /// Runs `call` on the state, unless there is none or another call has it.
    pub fn with(&self, call: impl FnOnce(&mut T) -> Outcome) -> Status {
        if let Err(failure) = enter::<T>(self.0.cast()) {
            return failure as Status;
        }
        compiler_fence(Ordering::SeqCst);
        // SAFETY: the mark says that `fill` wrote the state here and that nothing else uses it.
        let state = unsafe { (*self.0).state.assume_init_mut() };
        leave::<T>(self.0.cast(), status(call(state)))
    }

    /// Puts what `make` gives in the storage, followed by `count` of `element`, and returns where
    /// it is. After a failure the storage is as it was.
    ///
    /// # Safety
    ///
    /// The storage has `size` bytes. If the state keeps the [`Elements`], they are its last field, and
    /// `make` does not use them.
    pub unsafe fn fill<E: Copy>(
        &self,
        size: usize,
        (count, element): (u8, E),
        make: impl FnOnce(Elements<E>) -> T,
    ) -> Outcome<NonNull<T>> {
        const {
            assert!(size_of::<Slot<T>>() <= T::RESERVED, "the header reserves too little");
            assert!(align_of::<Slot<T>>() == WORD && align_of::<E>() <= WORD);
        }
        let slot = NonNull::new(self.0).ok_or(Failure::Null)?;
        let needed = T::RESERVED + usize::from(count) * size_of::<E>();
        require(slot.is_aligned() && needed <= size, Failure::Storage)?;
        // SAFETY: the storage is aligned and has room for the slot and the elements. The mark shows
        // that no call holds a reference to either.
        unsafe {
            let mark = slot.cast::<u16>();
            require(mark.read_volatile() ^ self.0.addr() as u16 != IN_USE, Failure::Reentered)?;
            mark.write_volatile(0);
            compiler_fence(Ordering::SeqCst);
            let place = NonNull::from((*self.0).state.write(make(Elements(count, PhantomData))));
            let first = self.0.add(1).cast::<E>();
            first.expose_provenance();
            (0..usize::from(count)).for_each(|index| first.add(index).write(element));
            leave::<T>(self.0.cast(), 0);
            Ok(place)
        }
    }
}

const WORD: usize = align_of::<usize>();

/// How many elements follow the state that ends with this: C's flexible array member. The
/// released sizes of storage leave no room for a pointer.
pub struct Elements<E>(u8, PhantomData<E>);

impl<E> Elements<E> {
    fn slice(&self) -> *mut [E] {
        let end_of_state = ptr::from_ref(self).addr().wrapping_add(WORD) & !(WORD - 1);
        ptr::slice_from_raw_parts_mut(ptr::with_exposed_provenance_mut(end_of_state), self.0.into())
    }
}

impl<E> AsRef<[E]> for Elements<E> {
    fn as_ref(&self) -> &[E] {
        // SAFETY: `Handle::fill` has initialised and exposed them, and only this leads to them.
        unsafe { &*self.slice() }
    }
}

impl<E> AsMut<[E]> for Elements<E> {
    fn as_mut(&mut self) -> &mut [E] {
        // SAFETY: as in `as_ref`.
        unsafe { &mut *self.slice() }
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
