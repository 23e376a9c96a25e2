export const inputs = () => [new Uint8Array(200_000)];

export function run(isPrime) {
  isPrime.fill(1);
  let count = 0;
  for (let p = 2; p < isPrime.length; p++) {
    if (isPrime[p] !== 1) continue;
    count++;
    for (let multiple = p * p; multiple < isPrime.length; multiple += p) isPrime[multiple] = 0;
  }
  return count;
}
