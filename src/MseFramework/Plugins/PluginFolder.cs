using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace MseFramework.Plugins;

/// <summary>What a folder offers, read from its assemblies' metadata. No code is loaded, so a run pays only for what it uses.</summary>
/// <param name="Path">The folder.</param>
/// <param name="Assemblies">The files that export estimators.</param>
/// <param name="Ids">The estimators' ids.</param>
/// <param name="Fault">Why the folder cannot be used, if it cannot.</param>
internal sealed record PluginFolder(string Path, IReadOnlyList<string> Assemblies, IReadOnlyList<string> Ids, string? Fault)
{
    public static PluginFolder Inspect(string path)
    {
        var (assemblies, ids, unreadable) = (new List<string>(), new List<string>(), new List<string>());
        try
        {
            foreach (var file in Directory.GetFiles(path, "*.dll").Order(StringComparer.Ordinal))
            {
                if (PluginLoadContext.IsShared(System.IO.Path.GetFileNameWithoutExtension(file)))
                    continue;
                try
                {
                    var (found, mismatch) = Read(file);
                    if (mismatch is not null)
                        return new(path, [], [], mismatch);
                    ids.AddRange(found);
                    if (found.Count > 0)
                        assemblies.Add(file);
                }
                catch (BadImageFormatException)
                {
                    unreadable.Add(System.IO.Path.GetFileName(file));
                }
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return new(path, [], [], error.Message);
        }
        return new(path, assemblies, ids,
            ids.Count > 0 ? null
            : unreadable.Count > 0 ? $"{unreadable[0]} is not a .NET assembly. Build or copy the plugin again."
            : Directory.GetFiles(path, "*.dll") is []
                ? "It holds no .dll file. Build the plugin with 'dotnet publish -o DIR', and name that folder."
            : "No assembly in it has a class marked [Estimator(\"id\")].");
    }

    /// <summary>The libraries that its estimators use, and that neither the folder nor this program holds.</summary>
    public IEnumerable<string> MissingLibraries()
    {
        var offered = ((string?)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") ?? "").Split(System.IO.Path.PathSeparator)
            .Concat(Directory.GetFiles(Path, "*.dll", SearchOption.AllDirectories));
        return Assemblies.SelectMany(ReferencesOf)
            .Except(offered.Select(file => System.IO.Path.GetFileNameWithoutExtension(file)), StringComparer.OrdinalIgnoreCase);
    }

    private static List<string> ReferencesOf(string file)
    {
        using var image = new PEReader(File.OpenRead(file));
        var metadata = image.GetMetadataReader();
        return [.. metadata.AssemblyReferences.Select(handle => metadata.GetString(metadata.GetAssemblyReference(handle).Name))];
    }

    private static (List<string> Ids, string? Mismatch) Read(string file)
    {
        using var image = new PEReader(File.OpenRead(file));
        var metadata = image.HasMetadata ? image.GetMetadataReader() : throw new BadImageFormatException();
        var ids = new List<string>();
        foreach (var handle in metadata.AssemblyReferences)
        {
            var reference = metadata.GetAssemblyReference(handle);
            if (Mismatch(metadata.GetString(reference.Name), reference.Version) is { } mismatch)
                return (ids, mismatch);
        }
        foreach (var type in metadata.TypeDefinitions)
        {
            foreach (var handle in metadata.GetTypeDefinition(type).GetCustomAttributes())
            {
                var attribute = metadata.GetCustomAttribute(handle);
                if (!IsEstimatorAttribute(metadata, attribute))
                    continue;
                var arguments = metadata.GetBlobReader(attribute.Value);
                arguments.ReadUInt16();
                ids.Add(arguments.ReadSerializedString() ?? "");
            }
        }
        return (ids, null);
    }

    private static bool IsEstimatorAttribute(MetadataReader metadata, CustomAttribute attribute)
    {
        if (attribute.Constructor.Kind != HandleKind.MemberReference)
            return false;
        var owner = metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent;
        return owner.Kind == HandleKind.TypeReference
            && metadata.GetTypeReference((TypeReferenceHandle)owner) is var type
            && metadata.StringComparer.Equals(type.Name, nameof(EstimatorAttribute))
            && metadata.StringComparer.Equals(type.Namespace, nameof(MseFramework));
    }

    private static string? Mismatch(string library, Version wanted) =>
        PluginLoadContext.Contract.FirstOrDefault(assembly => assembly.Name == library) is AssemblyName { Version: { } offered }
        && (wanted.Major != offered.Major || wanted.Minor > offered.Minor)
            ? $"It was built for contract version {wanted.ToString(2)} of {library}, and this mse offers {offered.ToString(2)}. " +
              "Build it again against this version, or use the mse that it was built for."
            : null;
}
