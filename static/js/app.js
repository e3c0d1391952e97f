// On a phone the tabs scroll sideways, and the open one may start out of sight.
const tab = document.querySelector(".course-tabs .active");
if (tab) tab.parentElement.scrollLeft = tab.offsetLeft - (tab.parentElement.clientWidth - tab.clientWidth) / 2;

// The browser cannot point at a wrong field while it is folded away.
document.addEventListener("invalid", (event) => event.target.closest("details")?.setAttribute("open", ""), true);
