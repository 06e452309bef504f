using static PeakTrack.Tests.Programs;

namespace PeakTrack.Tests;

public sealed class OtherProcessorTests
{
    /// <summary>The C library and .NET then run the code that they have for a processor without FMA and wide vectors.</summary>
    private static readonly string[] OldProcessor =
    [
        "GLIBC_TUNABLES=glibc.cpu.hwcaps=-FMA,-AVX2,-FMA4", "DOTNET_EnableAVX=0", "DOTNET_EnableAVX2=0", "DOTNET_EnableAVX512=0",
    ];

    [Theory]
    [MemberData(nameof(OtherMachine.Runs), MemberType = typeof(OtherMachine))]
    public void A_journal_replays_on_an_old_processor_and_back(string algorithm, int seed) =>
        OtherMachine.AssertReplays(algorithm, seed, (line, journal) => Tool.StartProgram(Repository.Program("env"),
            [.. OldProcessor, Tool.Executable, .. line.Split(' '), "--journal", journal, .. Python("plain")]).Finish());
}
