# What Bootsnap does for a real application: each file of a library is compiled once, not at every start.
require "fileutils"

module CompiledLibraries
  FOLDER = File.join(ENV.fetch("XDG_CACHE_HOME"), "compiled-ruby", "#{RUBY_VERSION}-#{RUBY_PATCHLEVEL}")
  FileUtils.mkdir_p(FOLDER)

  def load_iseq(path)
    return unless path.start_with?("/usr/")

    cached = File.join(FOLDER, "#{path.tr("/", "-")}-#{File.mtime(path).to_i}")
    return load_from_binary(File.binread(cached)) if File.exist?(cached)

    compile_file(path).tap do |code|
      File.binwrite("#{cached}.#{Process.pid}", code.to_binary)
      File.rename("#{cached}.#{Process.pid}", cached)
    end
  end
end

RubyVM::InstructionSequence.singleton_class.prepend(CompiledLibraries)
