/** Under `redact`, the group `private_ip2` holds a value of the kind `private-ip`. */
export function kindOfGroup(group: string): string {
  return group.replace(/\d+$/, "").replaceAll("_", "-");
}
