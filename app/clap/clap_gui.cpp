#include "app/clap/clap_gui.h"

#include <bit>

#include "app/clap/clap_plugin.h"
#include "app/plugin/host_calls.h"

namespace wavematch::plugin::clap {
namespace {

#ifdef _WIN32
constexpr const char* kWindowApi = CLAP_WINDOW_API_WIN32;
#else
constexpr const char* kWindowApi = CLAP_WINDOW_API_X11;
#endif

bool isEmbedded(const clap_plugin* /*plugin*/, const char* api, bool floating) {
  return !floating && api != nullptr && std::string_view(api) == kWindowApi;
}

/// Returns false if the host has not created it, or `work` throws.
template <typename Work>
bool withGui(const clap_plugin* plugin, Work work) {
  Gui* gui = Plugin::of(plugin).gui();
  return gui != nullptr && orElse(false, [&] {
           work(*gui);
           return true;
         });
}

bool tellSize(const clap_plugin* plugin, std::uint32_t* width, std::uint32_t* height) {
  return withGui(plugin, [&](Gui& gui) {
    const PixelSize size = gui.hosted().size();
    *width = size.width;
    *height = size.height;
  });
}

bool hasSize(const clap_plugin* plugin, std::uint32_t width, std::uint32_t height) {
  std::uint32_t ownWidth = 0;
  std::uint32_t ownHeight = 0;
  return tellSize(plugin, &ownWidth, &ownHeight) && width == ownWidth && height == ownHeight;
}

template <bool Visible>
bool setVisible(const clap_plugin* plugin) {
  return withGui(plugin, [](Gui& gui) {
    if (Window* window = gui.hosted().window()) {
      window->setVisible(Visible);
    }
  });
}

}  // namespace

const clap_plugin_gui Gui::kGuiCalls{
    .is_api_supported = isEmbedded,
    .get_preferred_api =
        [](const clap_plugin* /*plugin*/, const char** api, bool* floating) {
          *api = kWindowApi;
          *floating = false;
          return true;
        },
    .create =
        [](const clap_plugin* plugin, const char* api, bool floating) {
          return isEmbedded(plugin, api, floating) && orElse(false, [plugin] {
                   Plugin::of(plugin).createGui();
                   return true;
                 });
        },
    .destroy = [](const clap_plugin* plugin) { Plugin::of(plugin).destroyGui(); },
    .set_scale = [](const clap_plugin* plugin,
                    double scale) { return withGui(plugin, [scale](Gui& gui) { gui.setScale(scale); }); },
    .get_size = tellSize,
    .can_resize = [](const clap_plugin* /*plugin*/) { return false; },
    .get_resize_hints =
        [](const clap_plugin* /*plugin*/, clap_gui_resize_hints* hints) {
          *hints = {};  // Neither way. Qtractor warns if it gets no answer.
          return true;
        },
    .adjust_size = tellSize,
    .set_size = hasSize,
    .set_parent =
        [](const clap_plugin* plugin, const clap_window* parent) {
          return withGui(plugin, [parent](Gui& gui) {
            gui.hosted().open(kWindowApi == std::string_view(CLAP_WINDOW_API_X11)
                                  ? parent->x11
                                  : std::bit_cast<std::uintptr_t>(parent->win32));
          });
        },
    .set_transient = [](const clap_plugin* /*plugin*/, const clap_window* /*over*/) { return false; },
    .suggest_title = [](const clap_plugin* /*plugin*/, const char* /*title*/) {},
    .show = setVisible<true>,
    .hide = setVisible<false>};

const clap_plugin_timer_support Gui::kTimerCalls{[](const clap_plugin* plugin, clap_id /*timer*/) {
  withGui(plugin, [](Gui& gui) { gui.hosted().idle(); });
}};

Gui::Gui(const clap_host& host, Instance& instance)
    : host_(&host),
      timers_(static_cast<const clap_host_timer_support*>(host.get_extension(&host, CLAP_EXT_TIMER_SUPPORT))),
      hosted_(instance),
      systemTimer_(startSystemTimer(HostedWindow::kMillisecondsBetweenIdles, [this] {
        orElse(false, [this] {
          hosted_.idle();
          return true;
        });
      })) {
  if (!systemTimer_ && (timers_ == nullptr ||
                        !timers_->register_timer(host_, HostedWindow::kMillisecondsBetweenIdles, &timer_))) {
    throw std::runtime_error("the host has no timer for the window");
  }
}

Gui::~Gui() {
  if (!systemTimer_) {
    timers_->unregister_timer(host_, timer_);
  }
}

void Gui::setScale(double scale) {
  const auto* hostGui = static_cast<const clap_host_gui*>(host_->get_extension(host_, CLAP_EXT_GUI));
  if (hosted_.setScale(scale) && hostGui != nullptr) {
    hostGui->request_resize(host_, hosted_.size().width, hosted_.size().height);
  }
}

}  // namespace wavematch::plugin::clap
