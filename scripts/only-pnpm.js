// Runs before a library is packed. npm would leave "workspace:" in its dependencies.
if (!process.env.npm_config_user_agent?.startsWith('pnpm')) {
  console.error('Use "npm run release" or "npm run pack:libraries" in the root of the repository.');
  process.exit(1);
}
