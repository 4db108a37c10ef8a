/** Makes what the virtual machine boots: Debian's kernel, and an initramfs with busybox, Deno and the built commands. */
import assert from "node:assert/strict";
import { ROOT, sh, tempDir } from "../support/shell.ts";

/** In the order in which they load. */
const MODULES = ["usb-common", "usbcore", "xhci-hcd", "xhci-pci", "usbserial", "ftdi_sio"];
/** The download is kept between runs. */
const CACHE = `${ROOT}/build/vm`;

const FETCH_KERNEL = `
  set -e
  mkdir -p "$CACHE" && cd "$CACHE"
  [ -e kernel/unpacked ] && exit
  ls linux-image-*.deb || apt-get download "$(apt-cache depends linux-image-amd64 | awk '/Depends: linux-image/ { print $2 }')"
  mkdir -p kernel
  dpkg-deb --fsys-tarfile linux-image-*.deb |
    tar -x -C kernel --transform 's|.*/||;s|^vmlinuz.*|vmlinuz|' --wildcards '*/vmlinuz-*' ${
  MODULES.map((name) => `'*/${name}.ko*'`).join(" ")
}
  rm linux-image-*.deb
  touch kernel/unpacked
`;

/** After booting, the guest runs each line that comes over its console. The driver logs what it does to DTR and RTS. */
const INIT = `#!/bin/busybox sh
/bin/busybox --install -s /bin
export PATH=/opt/l2h/build/bin:/bin HOME=/tmp
mount -t proc proc /proc; mount -t sysfs sys /sys; mount -t devtmpfs dev /dev
mkdir /dev/pts; mount -t devpts pts /dev/pts
for module in ${
  MODULES.join(" ")
}; do insmod /modules/$module.ko* dyndbg=$([ $module = ftdi_sio ] && echo +p || echo -p); done
stty -echo -onlcr
echo guest is up
while read -r line; do eval "$line"; done
`;

const PACK = `
  set -e
  chmod 755 .
  mkdir -p bin dev etc proc sys modules opt/l2h/build opt/l2h/runtime
  mkdir -m 1777 tmp
  printf %s "$INIT" > init && chmod +x init
  printf 'root:x:0:0::/tmp:/bin/sh\\nuser:x:1000:1000::/tmp:/bin/sh\\n' > etc/passwd
  printf 'root:x:0:\\ndialout:x:20:\\n' > etc/group
  cp "$(command -v busybox)" bin/
  cp "$CACHE"/kernel/*.ko* modules/
  cp -R "$ROOT/bin" "$ROOT/dist" opt/l2h/
  cp -R "$ROOT/build/bin" opt/l2h/build/
  cp "$DENO" opt/l2h/runtime/deno
  libraries=$(ldd "$DENO" bin/busybox | grep -o '/lib[^ :]* ' | sort -u)
  cp -L --parents $libraries $(/sbin/ldconfig -p | grep -o '/.*/libserialport.so.0$') .
  find . | cpio --quiet -o -H newc > "$INITRAMFS"
`;

export async function buildImage() {
  const initramfs = `${tempDir()}/initramfs`;
  const env = { CACHE, INIT, ROOT, DENO: Deno.execPath(), INITRAMFS: initramfs };
  for (const script of [FETCH_KERNEL, PACK]) {
    const { code, stderr } = await sh(script, { cwd: tempDir(), env });
    assert.equal(code, 0, stderr);
  }
  return { kernel: `${CACHE}/kernel/vmlinuz`, initramfs };
}
