// Refuse a file that is too large before it is sent.
const input = document.querySelector("input[data-most-bytes]");

input.addEventListener("change", () => {
  const isTooLarge = input.files[0]?.size > Number(input.dataset.mostBytes);
  input.setCustomValidity(isTooLarge ? input.dataset.tooLarge : "");
  input.reportValidity();
});
