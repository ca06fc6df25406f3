package camera

import (
	"errors"
	"unsafe"

	"golang.org/x/sys/unix"
)

// The part of the kernel's <linux/videodev2.h> that capture needs.
//
// The webcam module for Go is not used. It reports the frame size that was
// asked for instead of the one granted, and no row length, and it turns EBUSY
// into text.

const (
	capVideoCapture = 0x00000001
	capStreaming    = 0x04000000
	capDeviceCaps   = 0x80000000

	typeCapture = 1
	memoryMmap  = 1
	fieldAny    = 0

	bufferDamaged = 0x40
)

type v4l2Capability struct {
	_            [16]byte
	card         [32]byte
	_            [36]byte
	capabilities uint32 // of the whole device
	deviceCaps   uint32 // of this node
	_            [3]uint32
}

type v4l2FormatDescription struct {
	index, kind uint32
	_           [36]byte
	format      fourCC
	_           [4]uint32
}

type v4l2Format struct {
	kind          uint32
	_             [0]uintptr // the union that follows also holds pointers
	width, height uint32
	format        fourCC
	field, stride uint32
	_             [180]byte
}

type v4l2StreamParameters struct {
	kind            uint32
	_               [2]uint32
	seconds, frames uint32
	_               [184]byte
}

type v4l2RequestBuffers struct {
	count, kind, memory uint32
	_                   [2]uint32
}

type v4l2Buffer struct {
	index, kind, used, flags uint32
	_                        uint32
	_                        unix.Timeval
	_                        [5]uint32
	memory                   uint32
	offset                   uint32
	_                        [unsafe.Sizeof(uintptr(0)) - 4]byte // the rest of a union
	length                   uint32
	_                        [2]uint32
}

// A request is an ioctl that takes a *T. Its number includes the size of T, so
// the kernel turns down a struct of the wrong length.
type request[T any] uintptr

// The direction bits, as x86, ARM and RISC-V have them.
const toKernel, fromKernel = 1 << 30, 1 << 31

const (
	queryCapability request[v4l2Capability]        = fromKernel
	enumerateFormat request[v4l2FormatDescription] = toKernel | fromKernel | 2
	setFormat       request[v4l2Format]            = toKernel | fromKernel | 5
	requestBuffers  request[v4l2RequestBuffers]    = toKernel | fromKernel | 8
	queryBuffer     request[v4l2Buffer]            = toKernel | fromKernel | 9
	queueBuffer     request[v4l2Buffer]            = toKernel | fromKernel | 15
	dequeueBuffer   request[v4l2Buffer]            = toKernel | fromKernel | 17
	streamOn        request[uint32]                = toKernel | 18
	setParameters   request[v4l2StreamParameters]  = toKernel | fromKernel | 22
)

func (r request[T]) number() uintptr {
	var argument T
	return uintptr(r) | 'V'<<8 | unsafe.Sizeof(argument)<<16
}

func (r request[T]) call(fd int, argument *T) error {
	for {
		_, _, errno := unix.Syscall(unix.SYS_IOCTL, uintptr(fd), r.number(), uintptr(unsafe.Pointer(argument)))
		if errno == 0 {
			return nil
		}
		if !errors.Is(errno, unix.EINTR) {
			return errno
		}
	}
}
