using System.Reflection;
using System.Security.Cryptography;
using PeakTrack.Cli;
using PeakTrack.Lab.Files;

namespace PeakTrack.Tests;

public sealed class Sha256Tests
{
    [Fact]
    public void Every_length_across_three_blocks_gives_the_base_librarys_hash()
    {
        byte[] message = new byte[200];
        new Random(1).NextBytes(message);

        Assert.All(Enumerable.Range(0, message.Length), length =>
            Assert.Equal(SHA256.HashData(message.AsSpan(0, length)), Sha256.Of(message.AsSpan(0, length))));
    }

    [Fact]
    public void Nothing_in_the_product_needs_libssl()
    {
        Assembly[] product = [typeof(Tracker).Assembly, typeof(Sha256).Assembly, typeof(CommandLine).Assembly];

        Assert.DoesNotContain(
            product.SelectMany(assembly => assembly.GetReferencedAssemblies()),
            used => used.Name == "System.Security.Cryptography");
    }
}
