-- Words for playing an instrument in Ardour, whose sound a second track records. ardour.py sets FOLDER and RATE.
-- Time is counted in Ardour's samples, so a busy machine changes nothing.

local SETTLING_SECONDS, TAKE_SECONDS = 0.25, 0.25
local PATIENCE_SECONDS, POLL_SECONDS = 20, 0.002
local LAST = ARDOUR.PresentationInfo.max_order
local session

AudioEngine:set_backend("None (Dummy)", "", "")

local function track(name)
  return session:route_by_name(name):to_track()
end

local function instrument()
  return track("Keys"):the_instrument()
end

local function wait_for(condition)
  for _ = 1, PATIENCE_SECONDS / POLL_SECONDS do
    if condition() then
      return
    end
    ARDOUR.LuaAPI.usleep(POLL_SECONDS * 1e6)
  end
  error("gave up waiting", 2)
end

function new_song(plugin_name)
  session = assert(create_session(FOLDER, "song", RATE))
  local plugin = ARDOUR.LuaAPI.new_plugin_info(plugin_name, ARDOUR.PluginType.VST3)
  assert(not plugin:isnil() and plugin:is_instrument(), "Ardour lists no such instrument")
  local midi, stereo = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1), ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2)
  session:new_midi_track(midi, stereo, true, plugin, nil, nil, 1, "Keys", LAST, ARDOUR.TrackMode.Normal, false)
  session:new_audio_track(1, 2, nil, 1, "Tape", LAST, ARDOUR.TrackMode.Normal, false)
  track("Tape"):input():audio(0):connect(track("Keys"):output():audio(0):name())
end

function reopen_song()
  session = assert(load_session(FOLDER, "song"))
end

function load_preset(name)
  local plugin = instrument():to_insert():plugin(0)
  assert(plugin:load_preset(plugin:preset_by_label(name)), "the preset does not load")
end

function set_control(name, value)
  local plugin = instrument():to_insert():plugin(0)
  for index = 0, plugin:parameter_count() - 1 do
    if plugin:parameter_label(index) == name then
      return assert(ARDOUR.LuaAPI.set_processor_param(instrument(), index, value))
    end
  end
  error("no control is named " .. name)
end

function pass(seconds)
  local last = session:transport_sample() + seconds * RATE
  wait_for(function() return session:transport_sample() >= last end)
end

function roll()
  session:request_locate(0, false, ARDOUR.LocateTransportDisposition.MustStop, ARDOUR.TransportRequestSource.TRS_UI)
  local arm = track("Tape"):rec_enable_control()
  arm:set_value(1, PBD.GroupControlDisposition.NoGroup)
  wait_for(function() return arm:get_value() == 1 and session:transport_sample() == 0 end)
  session:maybe_enable_record(false)
  session:request_roll(ARDOUR.TransportRequestSource.TRS_UI)
  pass(SETTLING_SECONDS)
end

function send(...)
  local parser = ARDOUR.RawMidiParser()
  for _, byte in ipairs({...}) do
    parser:process_byte(byte)
  end
  track("Keys"):to_midi_track():write_immediate_event(Evoral.EventType.MIDI_EVENT, parser:buffer_size(), parser:midi_buffer())
end

-- Names a stretch of the recording, once what was last sent has taken effect.
function take(name)
  pass(SETTLING_SECONDS)
  local start = session:transport_sample()
  pass(TAKE_SECONDS + 0.05)
  print(string.format("take %d %d %s", start, start + math.floor(TAKE_SECONDS * RATE), name))
end

function finish()
  local regions = track("Tape"):playlist():n_regions()
  session:request_stop(false, false, ARDOUR.TransportRequestSource.TRS_UI)
  wait_for(function() return track("Tape"):playlist():n_regions() > regions end)
  session:save_state("", false, false, false, false, false)
  session = nil
  collectgarbage()
  close_session()
end
