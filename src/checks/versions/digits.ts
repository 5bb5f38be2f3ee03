/** By value, however long they are. No digits at all count as zero. */
export function compareDigits(left: string, right: string): number {
  return Math.sign(Number(BigInt(left) - BigInt(right)));
}
